import type { JSX } from 'preact';
import type { ChartDefinition } from '../../../shared/charts/plotting/chart-definition.ts';
import { formatDeg } from '../../../shared/wording/figures.ts';
import { countText } from '../../../shared/wording/numbers.ts';
import { Callout } from '../../components/callout.tsx';
import { JobProgress } from '../../panels/catalogue/job-progress.tsx';
import { NoComparison, SummaryTab } from '../../panels/summary/summary-tab.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { type DriveFacts, type Findings, TABS, type Tab } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { CompareTab } from './compare/compare-tab.tsx';
import { MethodsTab } from './compare/methods-tab.tsx';
import { DataTab } from './data-tab.tsx';
import { Timeline } from './timeline/timeline.tsx';

const TAB_NAMES = Object.keys(TABS) as Tab[];

interface TabProps {
  exploration: Exploration;
  drive: DriveFacts;
}

export function ExploreTabs({ exploration, drive }: TabProps): JSX.Element {
  const findings = exploration.findings.value;
  const job = exploration.opening.value;
  return (
    <div class="explore-main">
      <div class="explore-bar">
        <TabList exploration={exploration} />
        <Headline exploration={exploration} />
      </div>
      {job && (
        <div class="explore-rereading">
          <JobProgress job={job} />
        </div>
      )}
      <Panel key={findings?.tab} exploration={exploration}>
        {findings && <TabContent exploration={exploration} drive={drive} findings={findings} />}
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

function TabList({ exploration: { tab } }: { exploration: Exploration }): JSX.Element {
  function step(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    const index = (TAB_NAMES.indexOf(tab.value) + direction + TAB_NAMES.length) % TAB_NAMES.length;
    tab.value = TAB_NAMES[index];
    ((event.currentTarget as Element).children[index] as HTMLElement).focus();
  }
  return (
    <div class="explore-tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {TAB_NAMES.map((name) => (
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

/** The main figures stay in view on every tab, to show what a setting or a mark does. */
function Headline({ exploration }: { exploration: Exploration }): JSX.Element {
  const analysis = exploration.figures.value;
  const figures = analysis && {
    Pairs: countText(analysis.pairs),
    Bias: formatDeg(analysis.biasDeg),
    RMS: formatDeg(analysis.rmsDeg),
    ...(analysis.refined && { Refined: formatDeg(analysis.refined.rmsDeg) }),
  };
  return (
    <div class="explore-headline" role="status" aria-label="Main figures">
      {Object.entries(figures ?? {}).map(([label, value]) => (
        <span key={label}>
          {label} <strong>{value}</strong>{' '}
        </span>
      ))}
    </div>
  );
}

function TabContent({ exploration, drive, findings }: TabProps & { findings: Findings }): JSX.Element {
  const { tab, analysis, epochs, problem } = findings;
  const charts = Object.values(findings.charts).filter((chart): chart is ChartDefinition => chart !== null);
  if (tab === 'data') return <DataTab exploration={exploration} drive={drive} analysis={analysis} />;
  if (epochs) {
    return (
      <>
        {problem && <Callout tone="warning">{problem}</Callout>}
        <Timeline exploration={exploration} drive={drive} findings={findings} epochs={epochs} />
      </>
    );
  }
  if (!analysis) return <NoComparison exploration={exploration} drive={drive} findings={findings} />;
  if (tab === 'summary') return <SummaryTab exploration={exploration} analysis={analysis} charts={charts} />;
  if (tab === 'methods') return <MethodsTab drive={drive} methods={findings.methods ?? []} charts={charts} />;
  if (tab === 'compare') return <CompareTab exploration={exploration} analysis={analysis} />;
  return <PlotGrid charts={charts} />;
}
