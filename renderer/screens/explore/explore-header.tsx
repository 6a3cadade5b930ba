import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../shared/model/drive-choices.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Badge, SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { onEvent } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { EditDialog } from '../../panels/catalogue/recording-dialogs.tsx';
import { replayRecording } from '../../panels/session/playback-start.ts';
import { dateText } from '../../state/catalogue/recording-text.ts';
import { exploration as current, type Exploration } from '../../state/exploration/exploration.ts';
import { navigate } from '../../state/navigation.ts';
import { DriveReportDialog, ExportDialog } from './output/output-dialogs.tsx';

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
