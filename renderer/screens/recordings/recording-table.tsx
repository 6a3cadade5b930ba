import type { JSX } from 'preact';
import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { byteText } from '../../../shared/output/wording/numbers.ts';
import { resultText } from '../../../shared/output/wording/results.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Badge, SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';
import { ResultBadge } from '../../components/worded.tsx';
import { DeleteDialog, EditDialog } from '../../panels/catalogue/recording-dialogs.tsx';
import { replayRecording } from '../../panels/session/playback-start.ts';
import { saveCopy, tickedIds } from '../../state/catalogue/recording-list.ts';
import { dateText, durationText } from '../../state/catalogue/recording-text.ts';
import { openInExplore } from '../../state/exploration/exploration.ts';

export function RecordingTable({ entries }: { entries: RecordingEntry[] }): JSX.Element {
  const columns: TableColumn<RecordingEntry>[] = [
    {
      header: <Tick label="Select all" entries={entries} />,
      cell: (entry) => <Tick label={`Select ${entry.name}`} entries={[entry]} />,
    },
    { header: 'Name', cell: (entry) => <NameCell entry={entry} /> },
    { header: 'Date (UTC)', cell: (entry) => <span class="unbroken">{entry.problem ? '' : dateText(entry)}</span> },
    { header: 'Duration', numeric: true, cell: durationText },
    { header: 'Vehicle', cell: ({ vehicle }) => <span class="clamped">{vehicle}</span> },
    { header: 'Result', cell: (entry) => <ResultCell entry={entry} /> },
    { header: 'Size', numeric: true, cell: ({ sizeBytes }) => byteText(sizeBytes) },
    { header: <span class="visually-hidden">Actions</span>, numeric: true, cell: (entry) => <Actions entry={entry} /> },
  ];
  return (
    <div class="card recording-table">
      <Table caption="Recordings, the newest first" columns={columns} rows={entries} rowKey={({ id }) => id} />
    </div>
  );
}

function Actions({ entry }: { entry: RecordingEntry }): JSX.Element {
  const { id, name, problem } = entry;
  const shared = { kind: 'quiet', disabled: problem !== null } as const;
  const edit = (): unknown => showDialog(<EditDialog recording={entry} />);
  const remove = (): unknown => showDialog(<DeleteDialog recording={entry} />);
  return (
    <>
      <Button {...shared} icon="pencil" label={`Rename or annotate ${name}`} onClick={edit} />
      <Button {...shared} icon="play" label={`Replay ${name}`} onClick={() => replayRecording(id)} />
      <Button {...shared} icon="download" label={`Save ${name} as one file`} onClick={() => saveCopy(entry)} />
      <Button kind="quiet" icon="trash" label={`Delete ${name}`} onClick={remove} />
    </>
  );
}

function Tick({ label, entries }: { label: string; entries: RecordingEntry[] }): JSX.Element {
  const ids = entries.filter(({ problem }) => !problem).map(({ id }) => id);
  const checked = ids.length > 0 && ids.every((id) => tickedIds.value.includes(id));
  const toggle = (): void => {
    tickedIds.value = [...tickedIds.value.filter((id) => !ids.includes(id)), ...(checked ? [] : ids)];
  };
  return <input type="checkbox" aria-label={label} checked={checked} disabled={ids.length === 0} onChange={toggle} />;
}

function NameCell({ entry }: { entry: RecordingEntry }): JSX.Element {
  if (entry.problem) return <strong class="user-text">{entry.name}</strong>;
  const streams = entry.streams.join(', ');
  return (
    <>
      <button type="button" class="recording-name user-text" onClick={() => openInExplore(entry.id)}>
        {entry.name}
      </button>
      {entry.simulated && <SimulatedBadge />}
      {entry.damaged && <Badge tone="warning">Damaged</Badge>}
      <span class="clamped muted small" title={entry.notes}>
        {entry.notes || (streams === entry.name ? '' : streams)}
      </span>
    </>
  );
}

function ResultCell({ entry: { problem, result } }: { entry: RecordingEntry }): JSX.Element {
  if (problem) {
    return (
      <>
        <Badge tone="error">Cannot be opened</Badge>
        <p class="muted small user-text">{withoutFlags(problem)}</p>
      </>
    );
  }
  if (!result) return <span class="muted">–</span>;
  return (
    <>
      <span class="row recording-result">
        {result.judged && <ResultBadge text={resultText(result.passed ?? null)} />}
        {result.rmsDeg !== null && (
          <span class="unbroken">
            <strong>{formatDeg(result.rmsDeg)}</strong> RMS, mean {formatDeg(result.biasDeg ?? Number.NaN)}
          </span>
        )}
      </span>
      <span class="clamped muted small">{withoutFlags(result.verdict)}</span>
      {result.remarks && (
        <span class="clamped small" title={withoutFlags(result.remarks)}>
          {withoutFlags(result.remarks)}
        </span>
      )}
    </>
  );
}
