import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import type { RecordingEntry, ReferenceChoice } from '../../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../../shared/model/drive-choices.ts';
import { devicesOf } from '../../../../shared/output/report/document/devices.ts';
import type { ExportOptions } from '../../../../shared/output/report/document/output-options.ts';
import { Dialog } from '../../../components/dialog.tsx';
import { api } from '../../../connection/connection.ts';
import { ReportDialog, SaveActions } from '../../../panels/report/report-dialog.tsx';
import { saveWithProgress } from '../../../state/catalogue/saving.ts';
import { type Exploration, paperPoints } from '../../../state/exploration/exploration.ts';

export interface OutputProps {
  entry: RecordingEntry;
  choices: DriveChoices;
  settings: AnalysisSettings;
  reference?: ReferenceChoice;
  onClose(): void;
}

export function DriveReportDialog({
  entry,
  choices,
  settings,
  reference,
  exploration,
  onClose,
}: OutputProps & { exploration: Exploration }): JSX.Element {
  const drive = exploration.opened.value?.drive;
  const devices = drive
    ? devicesOf({ ...drive, compass: drive.compass === null ? null : { source: { name: drive.compass } } })
    : [];
  const request = {
    choices,
    settings,
    paperPoints: paperPoints.value,
    reference,
  };
  return (
    <ReportDialog
      subject={entry.id}
      name={entry.name}
      devices={devices}
      preview={(jobId, options) => api.previewReport(jobId, entry.id, { ...request, ...options })}
      save={(jobId, options, handle) => api.saveReport(jobId, entry.id, { ...request, ...options }, handle)}
      onClose={onClose}
    />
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

export function ExportDialog({ entry, choices, settings, reference, onClose }: OutputProps): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const offers = exportOffers(entry);
  function save(): void {
    onClose();
    const { fileName, options } = offers[chosen];
    saveWithProgress('the export', fileName, (jobId, handle) =>
      api.saveExport(jobId, entry.id, { choices, settings, reference, ...options }, handle),
    );
  }
  return (
    <Dialog title="Export" onClose={onClose} onSubmit={save} actions={<SaveActions onClose={onClose} />}>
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
