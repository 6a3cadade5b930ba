import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExportRequest, RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { devicesOf } from '../../../shared/output/report/document/devices.ts';
import type { ExportOptions } from '../../../shared/output/report/document/output-options.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Badge, SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { closePassingDialogs, Dialog, showDialog } from '../../components/dialog.tsx';
import { api, onEvent } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { EditDialog } from '../../panels/catalogue/recording-dialogs.tsx';
import { ReportDialog } from '../../panels/report/report-dialog.tsx';
import { replayRecording } from '../../panels/session/playback-start.ts';
import { dateText } from '../../state/catalogue/recording-text.ts';
import { saveWithProgress } from '../../state/catalogue/saving.ts';
import { exploration as current, type Exploration, paperPoints } from '../../state/exploration/exploration.ts';
import { navigate } from '../../state/navigation.ts';

// What a dialog shows of one recording must not stay over another.
current.subscribe(closePassingDialogs);

onEvent('menuCommand', (command) => {
  if (command !== 'report') return;
  if (!current.value || !isReportable(current.value))
    return notify('Open a recording that has a result, then ask for its report.');
  navigate('explore');
  void showDialog(<DriveReportDialog exploration={current.value} />);
});

function isReportable({ examination, opened }: Exploration): boolean {
  const drive = opened.value?.drive;
  return drive?.compass === null ? examination.value?.problem === null : Boolean(examination.value?.analysis);
}

interface HeaderProps {
  exploration: Exploration;
  entry: RecordingEntry;
}

export function ExploreHeader({ exploration, entry }: HeaderProps): JSX.Element {
  const edit = (): unknown => showDialog(<EditDialog recording={entry} />);
  const report = (): unknown => showDialog(<DriveReportDialog exploration={exploration} />);
  const facts = [
    entry.startUtcS !== null && `${dateText(entry)} UTC`,
    entry.durationS !== null && clockText(entry.durationS),
    entry.vehicle,
  ];
  return (
    <div class="explore-header">
      <h1 title={entry.name}>{entry.name}</h1>
      <Button kind="quiet" icon="pencil" label="Name and notes" onClick={edit} />
      {entry.simulated && <SimulatedBadge />}
      {entry.damaged && <Badge tone="warning">Damaged</Badge>}
      <span class="muted small explore-facts">{facts.filter(Boolean).join(' · ')}</span>
      <Button icon="play" onClick={() => replayRecording(entry.id)}>
        Replay
      </Button>
      <Button icon="download" onClick={() => showDialog(<ExportDialog exploration={exploration} entry={entry} />)}>
        Export…
      </Button>
      <Button kind="primary" icon="document" disabled={!isReportable(exploration)} onClick={report}>
        Report…
      </Button>
    </div>
  );
}

/** What is reported or exported is what the screen shows. */
function requestOf(exploration: Exploration): Pick<ExportRequest, 'choices' | 'settings' | 'reference'> {
  const { opened, appliedSettings: settings, reference } = exploration;
  return { choices: opened.value?.choices ?? {}, settings, reference: reference.current.value?.choice };
}

function DriveReportDialog({ exploration }: { exploration: Exploration }): JSX.Element | null {
  const { id, entry, opened } = exploration;
  if (!entry || !opened.value) return null;
  const { drive } = opened.value;
  const request = { ...requestOf(exploration), paperPoints: paperPoints.value };
  return (
    <ReportDialog
      subject={id}
      name={entry.name}
      devices={devicesOf({ ...drive, compass: drive.compass === null ? null : { source: { name: drive.compass } } })}
      preview={(jobId, options) => api.previewReport(jobId, id, { ...request, ...options })}
      save={(jobId, options, handle) => api.saveReport(jobId, id, { ...request, ...options }, handle)}
    />
  );
}

const FORMATS: [label: string, options: ExportOptions][] = [
  ['CSV, one row for each epoch', { format: 'csv' }],
  ['CSV for spreadsheets with a decimal comma', { format: 'csv', decimalComma: true }],
  ['JSON', { format: 'json' }],
  ['GPX track', { format: 'gpx' }],
  ['KML, for Google Earth', { format: 'kml' }],
  ['GeoJSON', { format: 'geojson' }],
];

function ExportDialog({ exploration, entry }: HeaderProps): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const offers = FORMATS.concat(entry.streams.map((stream) => [`Raw bytes of ${stream}`, { format: 'raw', stream }]));
  function save(): void {
    const [, options] = offers[chosen];
    const request = { ...requestOf(exploration), ...options };
    void saveWithProgress('the export', options.stream ?? `${entry.name}.${options.format}`, (jobId, handle) =>
      api.saveExport(jobId, entry.id, request, handle),
    );
  }
  return (
    <Dialog title="Export" accept="Save…" icon="download" onAccept={save}>
      <div class="export-offers" role="radiogroup" aria-label="What to export">
        {offers.map(([label], index) => (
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
