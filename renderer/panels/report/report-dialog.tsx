import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { z } from 'zod';
import type { ListedDevice } from '../../../shared/output/report/document/devices.ts';
import { logoFrom } from '../../../shared/output/report/document/logo.ts';
import type { ReportOptions } from '../../../shared/output/report/document/output-options.ts';
import { logoSchema, PAPER_SIZES } from '../../../shared/output/report/document/output-options.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Checkbox, Select, TextField } from '../../components/fields.tsx';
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

const FORMATS = [
  { value: 'pdf', label: 'PDF' },
  { value: 'html', label: 'HTML, in one file' },
] as const;
const PAPERS = [
  { value: 'a4', label: 'A4' },
  { value: 'letter', label: 'US Letter' },
] as const;

interface ReportDialogProps {
  name: string;
  /** Left out for a campaign, which has neither one set of devices nor a one-page form. */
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

export function ReportDialog({ name, devices, preview, save, onClose }: ReportDialogProps): JSX.Element {
  const [format, setFormat] = useState<ReportOptions['format']>('pdf');
  const [chosen, setChosen] = useState({ title: name, testNumber: '', onePage: false });
  const [stated, setStated] = useState(devices?.map(({ name }) => ({ name, serialNumber: '', firmware: '' })) ?? []);
  const [problem, setProblem] = useState('');
  const options: ReportOptions = {
    ...chosen,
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
  const text = (title: string, value: string, onInput: (text: string) => void, placeholder?: string): JSX.Element => (
    <TextField label={title} maxLength={200} value={value} placeholder={placeholder} onInput={onInput} />
  );
  const state = (index: number, changes: Partial<(typeof stated)[number]>): void =>
    setStated(stated.with(index, { ...stated[index], ...changes }));
  return (
    <Dialog wide title="Report" onClose={onClose} onSubmit={submit} actions={<SaveActions onClose={onClose} />}>
      <div class="report-form">
        <div class="stack">
          {text('Title', chosen.title, (title) => setChosen({ ...chosen, title }))}
          <div class="field-row">
            {text('Author', author.value, (typed) => (author.value = typed))}
            {text('Test number', chosen.testNumber, (testNumber) => setChosen({ ...chosen, testNumber }))}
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
            <Select label="Format" value={format} choices={FORMATS} onChange={setFormat} />
            <Select label="Paper" value={paper.value} choices={PAPERS} onChange={(size) => (paper.value = size)} />
          </div>
          {devices && (
            <>
              <Checkbox
                label="One page only"
                checked={chosen.onePage}
                onChange={(onePage) => setChosen({ ...chosen, onePage })}
              />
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
            </>
          )}
        </div>
        <ReportPreview options={options} preview={preview} />
      </div>
    </Dialog>
  );
}
