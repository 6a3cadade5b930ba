import type { JSX } from 'preact';
import { z } from 'zod';
import type { ListedDevice } from '../../../shared/output/report/document/devices.ts';
import {
  logoFrom,
  logoSchema,
  PAPER_SIZES,
  REPORT_FORMATS,
  type ReportOptions,
} from '../../../shared/output/report/document/output-options.ts';
import { type Binder, binder, bound, partsOf } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { NameField, Select } from '../../components/fields.tsx';
import { chooseSmallFile } from '../../connection/files.ts';
import { preference } from '../../preferences/preference.ts';
import { saveWithProgress } from '../../state/catalogue/saving.ts';
import { ReportPreview } from './report-preview.tsx';
import './report.css';

const label = z.string().max(200);
const author = preference('reportAuthor', label, '');
const organisation = preference('reportOrganisation', label, '');
const logo = preference('reportLogo', logoSchema.nullable(), null);
const paper = preference('reportPaper', z.enum(PAPER_SIZES), 'a4');

const formSchema = z.object({
  /** Null follows the recording's name. */
  title: label.nullable(),
  testNumber: label,
  length: z.enum(['short', 'onePage', 'details']),
  format: z.enum(REPORT_FORMATS),
  devices: z.array(z.object({ name: z.string(), serialNumber: label, firmware: label })),
});
type Form = z.infer<typeof formSchema>;
const BLANK_FORM: Form = { title: null, testNumber: '', length: 'short', format: 'pdf', devices: [] };
const MOST_FORMS_KEPT = 200;
/** By subject, the latest last. A serial number must not pass unseen from one recording's report into another's. */
const forms = preference('reportForms', z.array(z.tuple([z.string(), formSchema])), []);

const LENGTHS = { short: 'At most three pages', details: 'With all details', onePage: 'One page only' };

interface ReportDialogProps {
  /** What the report is of. What was typed for it is remembered. */
  subject: string;
  name: string;
  /** Left out, all are offered. */
  lengths?: Form['length'][];
  /** Left out for a campaign, which has no one set of devices. */
  devices?: ListedDevice[];
  preview(jobId: string, options: ReportOptions): Promise<string[]>;
  save(jobId: string, options: ReportOptions, handle: string): Promise<string[]>;
}

export function ReportDialog(props: ReportDialogProps): JSX.Element {
  const { subject, name, lengths = ['short', 'details', 'onePage'], devices, preview, save } = props;
  const form = new Map(forms.value).get(subject) ?? BLANK_FORM;
  const change = (changes: Partial<Form>): void => {
    const others = forms.value.filter(([other]) => other !== subject).slice(1 - MOST_FORMS_KEPT);
    forms.value = [...others, [subject, { ...form, ...changes }]];
  };
  const { format, testNumber } = form;
  const length = lengths.includes(form.length) ? form.length : lengths[0];
  const title = form.title ?? name;
  const stated = (devices ?? []).map(
    ({ name }) => form.devices.find((kept) => kept.name === name) ?? { name, serialNumber: '', firmware: '' },
  );
  const field = binder({ ...form, title, length }, change);
  const options: ReportOptions = {
    ...{ title, testNumber, onePage: length === 'onePage', details: length === 'details' },
    format: 'pdf',
    author: author.value.trim(),
    organisation: organisation.value.trim(),
    logo: logo.value ?? undefined,
    paper: paper.value,
    devices: stated,
  };
  function submit(): void {
    const write = (jobId: string, handle: string): Promise<string[]> => save(jobId, { ...options, format }, handle);
    void saveWithProgress('the report', `${name}.${format}`, write, true);
  }
  async function chooseLogo(): Promise<void> {
    const file = await chooseSmallFile('a logo', ['png', 'jpg', 'jpeg']);
    if (file) logo.value = logoFrom(file.bytes, file.name);
  }
  const ofDevice = (i: number): Binder<Form['devices'][number]> =>
    partsOf({ value: stated[i], onChange: (device) => change({ devices: stated.with(i, device) }) });
  return (
    <Dialog wide title="Report" accept="Save…" icon="download" onAccept={submit}>
      <div class="report-form">
        <div class="stack">
          <NameField label="Title" {...field('title')} />
          <div class="field-row">
            <NameField label="Author" {...bound(author)} />
            <NameField label="Test number" {...field('testNumber')} />
          </div>
          <NameField label="Organisation" {...bound(organisation)} />
          <div class="row">
            <Button icon="picture" onClick={chooseLogo}>
              Logo…
            </Button>
            {logo.value && (
              <Button kind="quiet" onClick={() => (logo.value = null)}>
                Remove the logo
              </Button>
            )}
          </div>
          <div class="field-row">
            <Select label="Format" choices={{ pdf: 'PDF', html: 'HTML, in one file' }} {...field('format')} />
            <Select label="Paper" choices={{ a4: 'A4', letter: 'US Letter' }} {...bound(paper)} />
          </div>
          <Select label="Length" choices={lengths} text={(each) => LENGTHS[each]} {...field('length')} />
          {devices && (
            <details>
              <summary>Serial numbers and firmware</summary>
              {devices.map((device, i) => (
                <fieldset key={device.name} class="field-row">
                  <legend class="small user-text">
                    {device.role}: {device.name}
                  </legend>
                  <NameField label="Serial number" placeholder={device.serialNumber} {...ofDevice(i)('serialNumber')} />
                  <NameField label="Firmware" placeholder={device.firmware} {...ofDevice(i)('firmware')} />
                </fieldset>
              ))}
            </details>
          )}
        </div>
        <ReportPreview options={options} preview={preview} />
      </div>
    </Dialog>
  );
}
