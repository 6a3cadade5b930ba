import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { z } from 'zod';
import type { ListedDevice } from '../../../shared/output/report/document/devices.ts';
import {
  logoFrom,
  logoSchema,
  PAPER_SIZES,
  REPORT_FORMATS,
  type ReportOptions,
} from '../../../shared/output/report/document/output-options.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { chooseSmallFile } from '../../connection/files.ts';
import { messageOf } from '../../connection/notices.ts';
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

const LENGTHS = [
  { value: 'short', label: 'At most three pages' },
  { value: 'details', label: 'With all details' },
  { value: 'onePage', label: 'One page only' },
] as const;
const FORMATS = [
  { value: 'pdf', label: 'PDF' },
  { value: 'html', label: 'HTML, in one file' },
] as const;
const PAPERS = [
  { value: 'a4', label: 'A4' },
  { value: 'letter', label: 'US Letter' },
] as const;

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
  onClose(): void;
}

export function SaveActions({ onClose }: { onClose(): void }): JSX.Element {
  return (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" icon="download" submit>
        Save…
      </Button>
    </>
  );
}

export function ReportDialog({
  subject,
  name,
  lengths,
  devices,
  preview,
  save,
  onClose,
}: ReportDialogProps): JSX.Element {
  const form = new Map(forms.value).get(subject) ?? BLANK_FORM;
  const change = (changes: Partial<Form>): void => {
    const others = forms.value.filter(([other]) => other !== subject).slice(1 - MOST_FORMS_KEPT);
    forms.value = [...others, [subject, { ...form, ...changes }]];
  };
  const { format, testNumber } = form;
  const length = lengths && !lengths.includes(form.length) ? lengths[0] : form.length;
  const title = form.title ?? name;
  const stated = (devices ?? []).map(
    ({ name }) => form.devices.find((kept) => kept.name === name) ?? { name, serialNumber: '', firmware: '' },
  );
  const [problem, setProblem] = useState('');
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
    onClose();
    saveWithProgress(
      'the report',
      `${name}.${format}`,
      (jobId, handle) => save(jobId, { ...options, format }, handle),
      true,
    );
  }
  async function chooseLogo(): Promise<void> {
    const file = await chooseSmallFile('a logo', ['png', 'jpg', 'jpeg']);
    if (!file) return;
    setProblem('');
    logo.value = logoFrom(file.bytes, file.name);
  }
  const text = (name: string, value: string, onInput: (text: string) => void, placeholder?: string): JSX.Element => (
    <TextField label={name} maxLength={200} value={value} placeholder={placeholder} onInput={onInput} />
  );
  const state = (index: number, changes: Partial<(typeof stated)[number]>): void =>
    change({ devices: stated.with(index, { ...stated[index], ...changes }) });
  return (
    <Dialog wide title="Report" onClose={onClose} onSubmit={submit} actions={<SaveActions onClose={onClose} />}>
      <div class="report-form">
        <div class="stack">
          {text('Title', title, (typed) => change({ title: typed }))}
          <div class="field-row">
            {text('Author', author.value, (typed) => (author.value = typed))}
            {text('Test number', testNumber, (typed) => change({ testNumber: typed }))}
          </div>
          {text('Organisation', organisation.value, (typed) => (organisation.value = typed))}
          <div class="row">
            <Button icon="picture" onClick={() => chooseLogo().catch((error) => setProblem(messageOf(error)))}>
              Logo…
            </Button>
            {logo.value && (
              <Button kind="quiet" onClick={() => (logo.value = null)}>
                Remove the logo
              </Button>
            )}
          </div>
          {problem && <Callout tone="error">{problem}</Callout>}
          <div class="field-row">
            <Select label="Format" value={format} choices={FORMATS} onChange={(chosen) => change({ format: chosen })} />
            <Select label="Paper" value={paper.value} choices={PAPERS} onChange={(size) => (paper.value = size)} />
          </div>
          <Select
            label="Length"
            value={length}
            choices={LENGTHS.filter(({ value }) => lengths?.includes(value) ?? true)}
            onChange={(chosen) => change({ length: chosen })}
          />
          {devices && (
            <details>
              <summary>Serial numbers and firmware</summary>
              {devices.map((device, i) => (
                <fieldset key={device.name} class="field-row">
                  <legend class="small user-text">
                    {device.role}: {device.name}
                  </legend>
                  {text(
                    'Serial number',
                    stated[i].serialNumber,
                    (serialNumber) => state(i, { serialNumber }),
                    device.serialNumber,
                  )}
                  {text('Firmware', stated[i].firmware, (firmware) => state(i, { firmware }), device.firmware)}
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
