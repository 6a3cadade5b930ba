import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import type { RecordingEntry, ReferenceChoice } from '../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../shared/model/drive-choices.ts';
import { devicesOf } from '../../../shared/output/report/document/devices.ts';
import type { ExportOptions } from '../../../shared/output/report/document/output-options.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Badge, SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { api, onEvent } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { EditDialog } from '../../panels/catalogue/recording-dialogs.tsx';
import { ReportDialog, SaveActions } from '../../panels/report/report-dialog.tsx';
import { replayRecording } from '../../panels/session/playback-start.ts';
import { dateText } from '../../state/catalogue/recording-text.ts';
import { saveWithProgress } from '../../state/catalogue/saving.ts';
import { exploration as current, type Exploration, paperPoints } from '../../state/exploration/exploration.ts';
import { navigate } from '../../state/navigation.ts';

const dialog = signal<'edit' | 'export' | 'report' | null>(null);

onEvent('menuCommand', (command) => {
  if (command !== 'report') return;
  if (!current.value || !isReportable(current.value))
    return notify('Open a recording that has a result, then ask for its report.');
  navigate('explore');
  dialog.value = 'report';
});

function isReportable({ examination, opened }: Exploration): boolean {
  const drive = opened.value?.drive;
  return drive?.compass === null ? examination.value?.problem === null : Boolean(examination.value?.analysis);
}

export function ExploreHeader({
  exploration,
  entry,
  choices,
}: {
  exploration: Exploration;
  entry: RecordingEntry;
  choices: DriveChoices;
}): JSX.Element {
  const show = (name: typeof dialog.value) => (): void => {
    dialog.value = name;
  };
  const output = {
    entry,
    choices,
    settings: exploration.appliedSettings,
    reference: exploration.reference.current.value?.choice,
    onClose: show(null),
  };
  const facts = [
    entry.startUtcS !== null && `${dateText(entry)} UTC`,
    entry.durationS !== null && clockText(entry.durationS),
    entry.vehicle,
  ];
  return (
    <div class="explore-header">
      <h1 title={entry.name}>{entry.name}</h1>
      <Button kind="quiet" icon="pencil" label="Name and notes" onClick={show('edit')} />
      {entry.simulated && <SimulatedBadge />}
      {entry.damaged && <Badge tone="warning">Damaged</Badge>}
      <span class="muted small explore-facts">{facts.filter(Boolean).join(' · ')}</span>
      <Button icon="play" onClick={() => replayRecording(entry.id)}>
        Replay
      </Button>
      <Button icon="download" onClick={show('export')}>
        Export…
      </Button>
      <Button kind="primary" icon="document" disabled={!isReportable(exploration)} onClick={show('report')}>
        Report…
      </Button>
      {dialog.value === 'edit' && <EditDialog recording={entry} onClose={show(null)} />}
      {dialog.value === 'export' && <ExportDialog {...output} />}
      {dialog.value === 'report' && <DriveReportDialog {...output} exploration={exploration} />}
    </div>
  );
}

export interface OutputProps {
  entry: RecordingEntry;
  choices: DriveChoices;
  settings: AnalysisSettings;
  reference?: ReferenceChoice;
  onClose(): void;
}

function DriveReportDialog({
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

function ExportDialog({ entry, choices, settings, reference, onClose }: OutputProps): JSX.Element {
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
