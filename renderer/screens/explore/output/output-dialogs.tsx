import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { z } from 'zod';
import type { AnalysisSettings } from '../../../../shared/comparison/terms/settings.ts';
import type { RecordingEntry } from '../../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../../shared/records/drive-choices.ts';
import {
  type ExportOptions,
  PAPER_SIZES,
  type ReportOptions,
} from '../../../../shared/report/document/output-options.ts';
import { Button } from '../../../components/button.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { Select, TextField } from '../../../components/fields.tsx';
import { api } from '../../../connection/connection.ts';
import { preference } from '../../../preferences/preference.ts';
import { saveWithProgress } from '../../../state/catalogue/saving.ts';

const author = preference('reportAuthor', z.string().max(200), '');
const paper = preference('reportPaper', z.enum(PAPER_SIZES), 'a4');

export interface OutputProps {
  entry: RecordingEntry;
  choices: DriveChoices;
  settings: AnalysisSettings;
  onClose(): void;
}

function Actions({ onClose }: Pick<OutputProps, 'onClose'>): JSX.Element {
  return (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" icon="download" submit>
        Save…
      </Button>
    </>
  );
}

export function ReportDialog({ entry, choices, settings, onClose }: OutputProps): JSX.Element {
  const [format, setFormat] = useState<ReportOptions['format']>('pdf');
  const [title, setTitle] = useState(entry.name);
  function save(): void {
    onClose();
    const options = {
      format,
      title: title.trim() || undefined,
      author: author.value.trim() || undefined,
      paper: paper.value,
    };
    saveWithProgress('the report', `${entry.name}.${format}`, (jobId, handle) =>
      api.saveReport(jobId, entry.id, { choices, settings, ...options }, handle),
    );
  }
  return (
    <Dialog title="Report" onClose={onClose} onSubmit={save} actions={<Actions onClose={onClose} />}>
      <TextField label="Title" maxLength={200} value={title} onInput={setTitle} />
      <TextField
        label="Author, beside the line for the signature"
        maxLength={200}
        value={author.value}
        onInput={(text) => (author.value = text)}
      />
      <div class="field-row">
        <Select
          label="Format"
          value={format}
          choices={[
            { value: 'pdf', label: 'PDF' },
            { value: 'html', label: 'HTML, in one file' },
          ]}
          onChange={setFormat}
        />
        <Select
          label="Paper"
          value={paper.value}
          choices={[
            { value: 'a4', label: 'A4' },
            { value: 'letter', label: 'US Letter' },
          ]}
          onChange={(size) => (paper.value = size)}
        />
      </div>
      <p class="muted small">
        It is made with the settings, marks and limits that you see, and holds the recording’s notes.
      </p>
    </Dialog>
  );
}

interface Offer {
  label: string;
  fileName: string;
  options: ExportOptions;
}

function exportOffers({ name, streams }: RecordingEntry): Offer[] {
  const offer = (label: string, options: ExportOptions): Offer => ({
    label,
    options,
    fileName: `${name}.${options.format}`,
  });
  return [
    offer('CSV, one row for each epoch', { format: 'csv' }),
    offer('CSV for spreadsheets with a decimal comma', { format: 'csv', decimalComma: true }),
    offer('JSON', { format: 'json' }),
    offer('GPX track', { format: 'gpx' }),
    offer('KML, for Google Earth', { format: 'kml' }),
    offer('GeoJSON', { format: 'geojson' }),
    ...streams.map(
      (stream): Offer => ({ label: `Raw bytes of ${stream}`, fileName: stream, options: { format: 'raw', stream } }),
    ),
  ];
}

export function ExportDialog({ entry, choices, settings, onClose }: OutputProps): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const offers = exportOffers(entry);
  function save(): void {
    onClose();
    const { fileName, options } = offers[chosen];
    saveWithProgress('the export', fileName, (jobId, handle) =>
      api.saveExport(jobId, entry.id, { choices, settings, ...options }, handle),
    );
  }
  return (
    <Dialog title="Export" onClose={onClose} onSubmit={save} actions={<Actions onClose={onClose} />}>
      <div class="export-offers" role="radiogroup" aria-label="What to export">
        {offers.map(({ label }, index) => (
          <label key={index} class="checkbox user-text">
            <input type="radio" name="export" checked={index === chosen} onChange={() => setChosen(index)} />
            {label}
          </label>
        ))}
      </div>
      <p class="muted small">To save a chart as a picture, use the button in its corner.</p>
    </Dialog>
  );
}
