import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { counted } from '../../../shared/output/wording/numbers.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { TextField } from '../../components/fields.tsx';
import { openFiles, openFolder } from '../../state/catalogue/import-flow.ts';
import {
  listProblem,
  matchesSearch,
  recordings,
  refreshRecordings,
  shownRuns,
  tickedIds,
} from '../../state/catalogue/recording-list.ts';
import { CampaignView } from './campaign-view.tsx';
import { RecordingTable } from './recording-table.tsx';
import './recordings.css';

export function RecordingsScreen(): JSX.Element {
  const [{ search }, field, change] = useForm({ search: '' });
  // `azimuth record`, or a file copied into the folder, sends no event.
  useEffect(() => void refreshRecordings(), []);
  const all = recordings.value;
  const found = all?.filter((entry) => matchesSearch(entry, search)) ?? [];
  const ticked = all?.map(({ id }) => id).filter((id) => tickedIds.value.includes(id)) ?? [];
  function compare(beforeAfter: boolean): void {
    const startS = (id: string): number => all?.find((entry) => entry.id === id)?.startUtcS ?? Number.NaN;
    const ids = ticked.toReversed().sort((a, b) => (beforeAfter && startS(a) - startS(b)) || 0);
    shownRuns.value = { ids, beforeAfter };
  }
  const showAll = <Button onClick={() => change({ search: '' })}>Show all</Button>;
  if (shownRuns.value) return <CampaignView {...shownRuns.value} />;
  return (
    <div class="page recordings">
      <div class="row">
        <h1>Recordings</h1>
        <span class="muted" role="status">
          {all?.length ? `${search.trim() ? `${found.length} of ` : ''}${all.length}` : ''}
        </span>
        <div class="row push-right">
          {ticked.length === 2 && <Button onClick={() => compare(true)}>Before and after</Button>}
          {ticked.length > 0 && (
            <Button icon="chart" onClick={() => compare(false)}>
              Compare {counted(ticked.length, 'run')}
            </Button>
          )}
          <TextField label="Search" labelAt="hidden" placeholder="Search names, notes, dates…" {...field('search')} />
          <Button icon="folder" onClick={openFolder}>
            Open folder…
          </Button>
          <Button kind="primary" icon="upload" onClick={openFiles}>
            Open files…
          </Button>
        </div>
      </div>
      <Callout tone="error" actions={<Button onClick={refreshRecordings}>Try again</Button>}>
        {listProblem.value}
      </Callout>
      {found.length > 0 && <RecordingTable entries={found} />}
      {all?.length === 0 && (
        <div class="card recordings-empty">
          <EmptyState icon="folder" title="No recordings yet">
            Drives that you record appear here. To bring in a log, drop it anywhere on this window: a receiver’s or an
            autopilot’s log, RINEX, a table, a ROS bag, a phone’s export as a zip or a folder, or a colleague’s
            recording. Drop a GNSS file and a compass file together to join them.
          </EmptyState>
        </div>
      )}
      {Boolean(all?.length) && found.length === 0 && (
        <div class="card">
          <EmptyState icon="search" title="Nothing matches" actions={showAll}>
            The search looks in names, vehicles, notes, dates, file names and verdicts.
          </EmptyState>
        </div>
      )}
    </div>
  );
}
