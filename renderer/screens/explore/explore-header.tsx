import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../shared/records/drive-choices.ts';
import { clockText } from '../../../shared/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { onEvent } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { EditDialog } from '../../panels/catalogue/recording-dialogs.tsx';
import { replay } from '../../state/catalogue/recording-list.ts';
import { dateText } from '../../state/catalogue/recording-text.ts';
import { exploration as current, type Exploration } from '../../state/exploration/exploration.ts';
import { navigate } from '../../state/navigation.ts';
import { ExportDialog, ReportDialog } from './output/output-dialogs.tsx';

const dialog = signal<'edit' | 'export' | 'report' | null>(null);

onEvent('menuCommand', (command) => {
  if (command !== 'report') return;
  if (!current.value?.findings.value?.analysis)
    return notify('Open a recording that has a comparison, then ask for its report.');
  navigate('explore');
  dialog.value = 'report';
});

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
  const output = { entry, choices, settings: exploration.settings.value, onClose: show(null) };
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
      <span class="muted small explore-facts">{facts.filter(Boolean).join(' · ')}</span>
      <Button icon="play" onClick={() => replay(entry)}>
        Replay
      </Button>
      <Button icon="download" onClick={show('export')}>
        Export…
      </Button>
      <Button kind="primary" icon="document" disabled={!exploration.findings.value?.analysis} onClick={show('report')}>
        Report…
      </Button>
      {dialog.value === 'edit' && <EditDialog recording={entry} onClose={show(null)} />}
      {dialog.value === 'export' && <ExportDialog {...output} />}
      {dialog.value === 'report' && <ReportDialog {...output} />}
    </div>
  );
}
