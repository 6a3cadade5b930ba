import type { JSX } from 'preact';
import type { ChartDefinition } from '../../../shared/charts/plotting/chart-definition.ts';
import { axesText, formatDeg, UPPER_BOUND_NOTE } from '../../../shared/wording/figures.ts';
import { clockText, countText } from '../../../shared/wording/numbers.ts';
import { remarksText } from '../../../shared/wording/remarks.ts';
import { axesWarning } from '../../../shared/wording/warnings.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Figures } from '../../components/figures.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import type { AnalysisFigures, DriveFacts, Findings } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { BandTable } from './band-table.tsx';
import { CalibrationFacts, RefinedFacts } from './calibration-facts.tsx';
import { VerdictSummary } from './verdict-summary.tsx';

export function SummaryTab({
  exploration,
  analysis,
  charts,
}: {
  exploration: Exploration;
  analysis: AnalysisFigures;
  charts: ChartDefinition[];
}): JSX.Element {
  const axes = analysis.mounting.suggestedAxes;
  const shownElsewhere = [analysis.verdict.headline, axes && axesWarning(axes)];
  return (
    <>
      <div class="card">
        <VerdictSummary analysis={analysis} />
        <BandTable analysis={analysis} />
        <p class="muted small">
          {Number.isNaN(analysis.sigmaMagDeg)
            ? 'σ GNSS needs the compass’s σ at rest: type it, choose a profile, or mark a stationary stretch in the timeline.'
            : UPPER_BOUND_NOTE}
        </p>
      </div>
      <Warnings warnings={analysis.warnings.filter((warning) => !shownElsewhere.includes(warning))} />
      {axes && (
        <Callout tone="info" actions={<Button onClick={() => exploration.change({ axes })}>Use these axes</Button>}>
          The data suggests {axesText(axes)}.
        </Callout>
      )}
      {analysis.refined && <RefinedFacts refined={analysis.refined} />}
      <PlotGrid charts={charts} />
      <CalibrationFacts analysis={analysis} />
    </>
  );
}

function Warnings({ warnings }: { warnings: string[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <Callout tone="warning">
      <ul class="warning-list">
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </Callout>
  );
}

export function NoComparison({
  exploration,
  drive,
  findings,
}: {
  exploration: Exploration;
  drive: DriveFacts;
  findings: Findings;
}): JSX.Element {
  const { stationary, problem } = findings;
  const actions = (
    <>
      <Button icon="plus" onClick={() => openFiles(exploration.entry)}>
        Add a file…
      </Button>
      {drive.methods.length > 0 && findings.tab !== 'timeline' && (
        <Button onClick={() => (exploration.tab.value = 'timeline')}>See the timeline</Button>
      )}
    </>
  );
  return (
    <>
      <div class="card">
        <EmptyState icon="warning" title="Nothing to compare" actions={actions}>
          <span class="user-text">{problem}</span>
        </EmptyState>
      </div>
      {stationary && (
        <Card title="The compass at rest">
          <Figures
            values={{
              Sigma: formatDeg(stationary.sigmaMagDeg),
              Mean: formatDeg(stationary.meanDeg),
              Drift: formatDeg(stationary.driftDeg),
              Samples: countText(stationary.samples),
              ...(drive.alignment !== 'none' && { Duration: clockText(stationary.durationS) }),
            }}
          />
        </Card>
      )}
      <Warnings warnings={[...drive.warnings, ...remarksText(stationary?.remarks ?? [])]} />
    </>
  );
}
