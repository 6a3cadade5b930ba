import type { JSX } from 'preact';
import { EXCLUSION_REASONS } from '../../../shared/analysis/types/analysis.ts';
import type { FileToRead, RecordingEntry } from '../../../shared/contract/catalogue.ts';
import type { Alignment } from '../../../shared/model/drive.ts';
import { EXCLUSION_LABELS } from '../../../shared/output/wording/figures.ts';
import { byteText, countText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { confirmed } from '../../components/confirmation.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { type Pair, Pairs } from '../../components/pairs.tsx';
import { api } from '../../connection/connection.ts';
import { TallyTable } from '../../panels/catalogue/tally-table.tsx';
import type { Examined } from '../../panels/summary/explored.ts';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import { saveCopy } from '../../state/catalogue/recording-list.ts';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';
import { openInExplore } from '../../state/exploration/exploration.ts';
import { ReadingDialog } from './reading-dialog.tsx';
import { timeText } from './timeline/marked-spans.ts';

const ALIGNMENTS: Record<Alignment, string> = {
  'arrival-times': 'by arrival times',
  'line-order': 'by the order of the lines',
  'utc-stamps': 'by the compass’s UTC stamps',
  'compass-clock': 'no GNSS to join with',
  none: 'no common clock',
};

/** Where the figures come from, and what was left out on the way. */
export function DataTab({ exploration, drive, examination: { analysis } }: Examined): JSX.Element | null {
  const { entry } = exploration;
  const markers = exploration.markers.all.value;
  if (!entry) return null;
  return (
    <>
      <div class="columns">
        <Card title="Sources">
          <Pairs
            pairs={[
              ['Inputs', entry.streams.join(', ')],
              ['Receiver', drive.receiver ?? 'none'],
              ['Compass', drive.compass ? `${drive.compass}, ${countText(drive.compassSamples)} samples` : 'none'],
              ...(drive.devices ?? []).map(
                ({ name, model, serialNumber, firmware }): Pair => [
                  name,
                  [model, serialNumber, firmware].filter(Boolean).join(', '),
                ],
              ),
              ['Joined', drive.compass ? ALIGNMENTS[drive.alignment] : 'no compass to join with'],
            ]}
          />
          {entry.files.map((file) => (
            <StoredFile key={file.stream} entry={entry} file={file} />
          ))}
          <div class="row">
            <Button icon="plus" onClick={() => openFiles(entry)}>
              Add a navigation or other file…
            </Button>
            <Button icon="download" onClick={() => saveCopy(entry)}>
              Save as one file…
            </Button>
          </div>
        </Card>
        {analysis && (
          <Card title="Epochs">
            <Pairs pairs={epochCounts(analysis)} />
          </Card>
        )}
      </div>
      {(entry.notes || markers.length > 0) && (
        <Card title="Notes and markers">
          <p class="user-text explore-notes">{entry.notes}</p>
          <Pairs pairs={markers.map(({ timeS, note }, i) => [`M${i + 1} at ${timeText(timeS, drive)}`, note])} />
        </Card>
      )}
      <Card title="Messages">
        <TallyTable tally={drive.tally} />
      </Card>
    </>
  );
}

function epochCounts({ epochs, pairs, exclusions }: AnalysisFigures): Pair[] {
  const leftOut = EXCLUSION_REASONS.filter((reason) => exclusions[reason] > 0).map(
    (reason): Pair => [EXCLUSION_LABELS[reason], countText(exclusions[reason])],
  );
  return [['all', countText(epochs)], ['compared', countText(pairs)], ...leftOut];
}

function StoredFile({ entry, file }: { entry: RecordingEntry; file: RecordingEntry['files'][number] }): JSX.Element {
  async function reread(changed: FileToRead): Promise<void> {
    await api.rereadRecordingFile(crypto.randomUUID(), entry.id, file.stream, changed);
    openInExplore(entry.id);
  }
  async function review(): Promise<void> {
    const lent = await api.lendRecordingFile(crypto.randomUUID(), entry.id, file.stream);
    await showDialog(<ReadingDialog title="How the file is read" file={lent} apply={reread} />);
    // What cannot be released now is removed when the workstation stops.
    api.releaseFiles([lent.handle]).catch(() => {});
  }
  const shared = { kind: 'quiet', disabled: entry.damaged } as const;
  return (
    <div class="row small">
      <span class="user-text">{file.name}</span>
      <span class="muted push-right">{byteText(file.sizeBytes)}</span>
      <Button {...shared} icon="settings" label={`Change how ${file.name} is read`} onClick={review} />
      {entry.streams.length > 1 && (
        <Button {...shared} icon="trash" label={`Remove ${file.name}`} onClick={() => removeFile(entry, file)} />
      )}
    </div>
  );
}

async function removeFile({ id }: RecordingEntry, { name, stream }: RecordingEntry['files'][number]): Promise<void> {
  const text = `The recording’s copy of ${name} is deleted. The file that you imported it from is not touched.`;
  if (!(await confirmed({ title: 'Remove this file?', text, accept: 'Remove', decline: 'Keep' }))) return;
  await api.removeFileFromRecording(crypto.randomUUID(), id, stream);
  openInExplore(id);
}
