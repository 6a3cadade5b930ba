import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { FileToRead } from '../../../shared/contract/catalogue.ts';
import { threeAnswers } from '../../../shared/output/wording/answers.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { countText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { JobProgress } from '../../panels/catalogue/job-progress.tsx';
import type { Examined, Explored } from '../../panels/summary/explored.ts';
import { SummaryTab } from '../../panels/summary/summary-tab.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { TABS, type Tab } from '../../state/exploration/analyst/examination.ts';
import { closeExploration, type Exploration } from '../../state/exploration/exploration.ts';
import { CompareTab } from './compare/compare-tab.tsx';
import { MethodsTab } from './compare/methods-tab.tsx';
import { SourcesTab } from './compare/sources-tab.tsx';
import { DataTab } from './data-tab.tsx';
import { NoComparison } from './no-comparison.tsx';
import { ReadingDialog } from './reading-dialog.tsx';
import { ReceiverTab, ReceiverVerdict } from './receiver-tab.tsx';
import { Timeline } from './timeline/timeline.tsx';

export function ExploreTabs({ exploration, drive }: Explored): JSX.Element {
  const examination = exploration.examination.value;
  const { reference } = exploration;
  const solving = exploration.solving.value;
  const job = exploration.opening.value ?? reference.reading.value ?? solving;
  const reviewed = reference.reviewed.value;
  useEffect(() => {
    if (!reviewed) return;
    const use = (file: FileToRead): Promise<void> => reference.use({ ...file, method: 'best' });
    const dialog = <ReadingDialog title="Columns of the reference" file={reviewed} apply={use} />;
    void showDialog(dialog).then(() => (reference.reviewed.value = null));
  }, [reviewed]);
  return (
    <div class="explore-main">
      <div class="explore-bar">
        <TabList exploration={exploration} drive={drive} />
        <Headline exploration={exploration} />
      </div>
      {job && (
        <div class="explore-rereading stack">
          <JobProgress job={job} />
          <Button onClick={() => (job === solving ? closeExploration() : job.cancel())}>Cancel</Button>
        </div>
      )}
      <Panel key={examination?.tab} exploration={exploration}>
        {examination && <TabContent exploration={exploration} drive={drive} examination={examination} />}
      </Panel>
    </div>
  );
}

/** Apart from its content, so that the start of a calculation draws no chart again. */
function Panel({ exploration, children }: { exploration: Exploration; children: JSX.Element | null }): JSX.Element {
  const busy = exploration.busy.value || exploration.opening.value !== null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls.
    <div class="explore-panel" role="tabpanel" aria-label={TABS[exploration.tab.value]} aria-busy={busy} tabIndex={0}>
      {children ?? <p class="empty-state muted">Comparing…</p>}
    </div>
  );
}

/** A tab is there only when the drive has something for it. */
function tabsFor({ exploration, drive }: Explored): Tab[] {
  const compared = drive.compass !== null;
  const shown: Partial<Record<Tab, boolean>> = {
    plots: compared,
    sources: drive.sources.compasses.length > 1,
    reference: compared && exploration.reference.current.value !== null,
    compare: compared,
  };
  return (Object.keys(TABS) as Tab[]).filter((name) => shown[name] ?? true);
}

function TabList(props: Explored): JSX.Element {
  const { tab } = props.exploration;
  const names = tabsFor(props);
  function step(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    const index = (names.indexOf(tab.value) + direction + names.length) % names.length;
    tab.value = names[index];
    ((event.currentTarget as Element).children[index] as HTMLElement).focus();
  }
  return (
    <div class="explore-tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === tab.value}
          tabIndex={name === tab.value ? 0 : -1}
          onClick={() => (tab.value = name)}
        >
          {TABS[name]}
        </button>
      ))}
    </div>
  );
}

/** The main figures stay in view on the tabs that do not have them, to show what a setting or a mark does. */
function Headline({ exploration }: { exploration: Exploration }): JSX.Element {
  const analysis = exploration.figures.value;
  const figures = analysis && {
    Pairs: countText(analysis.pairs),
    'Mean difference': formatDeg(analysis.biasDeg),
    RMS: threeAnswers(analysis)[0].value,
    ...(analysis.calibrated?.improves && { Calibrated: threeAnswers(analysis)[1].value }),
  };
  const look = exploration.tab.value === 'summary' ? 'visually-hidden' : 'explore-headline';
  return (
    <div class={look} role="status" aria-label="Main figures">
      {Object.entries(figures ?? {}).map(([label, value]) => (
        <span key={label}>
          {label} <strong>{value}</strong>{' '}
        </span>
      ))}
    </div>
  );
}

function TabContent(props: Examined): JSX.Element {
  const { tab, analysis, receiver, acceptance, sources, epochs, charts, problem } = props.examination;
  if (tab === 'data') return <DataTab {...props} />;
  if (epochs) {
    return (
      <>
        <Callout tone="warning">{problem}</Callout>
        <Timeline {...props} epochs={epochs} />
      </>
    );
  }
  if (problem) return <NoComparison {...props} />;
  if (tab === 'methods') return <MethodsTab {...props} />;
  if (receiver && (!analysis || tab === 'reference')) return <ReceiverTab {...props} receiver={receiver} />;
  if (sources) return <SourcesTab {...props} />;
  if (analysis && tab === 'summary')
    return (
      <>
        {receiver && (
          <div class="card">
            <ReceiverVerdict receiver={receiver} acceptance={acceptance} ofCompass />
          </div>
        )}
        <SummaryTab {...props} analysis={analysis} />
      </>
    );
  if (analysis && tab === 'compare') return <CompareTab {...props} analysis={analysis} />;
  return <PlotGrid charts={charts} />;
}
