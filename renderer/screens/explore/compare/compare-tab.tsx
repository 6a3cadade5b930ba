import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { RecordingEntry } from '../../../../shared/contract/catalogue.ts';
import { formatDeg } from '../../../../shared/wording/figures.ts';
import { METHOD_LABELS } from '../../../../shared/wording/methods.ts';
import { Callout } from '../../../components/callout.tsx';
import { Card } from '../../../components/card.tsx';
import { EmptyState } from '../../../components/empty-state.tsx';
import { Select } from '../../../components/fields.tsx';
import { JobProgress } from '../../../panels/catalogue/job-progress.tsx';
import { Plot } from '../../../plot/plot.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';
import { recordings } from '../../../state/catalogue/recording-list.ts';
import { dateText } from '../../../state/catalogue/recording-text.ts';
import type { AnalysisFigures } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { recordingsChart } from './recordings-chart.ts';
import { type FigureRow, SideBySide } from './side-by-side.tsx';

const MORE_ROWS: FigureRow[] = [
  ['Compass σ at rest', ({ sigmaMagDeg }) => formatDeg(sigmaMagDeg)],
  ['Method', ({ method }) => METHOD_LABELS[method]],
  ['Profile', ({ profile }) => profile ?? 'none'],
  ['Verdict', ({ verdict }) => verdict.headline],
];
const REFINED_ROWS: FigureRow[] = [
  ['RMS after refinement', ({ refined }) => formatDeg(refined?.rmsDeg ?? Number.NaN)],
  ['Latency', ({ refined }) => (Number.isFinite(refined?.latencyS) ? `${refined?.latencyS.toFixed(2)} s` : '–')],
];

function sideLabel(letter: string, entry: RecordingEntry | undefined): string {
  return `${letter}: ${entry?.name}${entry?.simulated ? ' (SIMULATED)' : ''}`;
}

export function CompareTab({
  exploration,
  analysis,
}: {
  exploration: Exploration;
  analysis: AnalysisFigures;
}): JSX.Element {
  const candidates = recordings.value?.filter(({ id, problem }) => id !== exploration.id && !problem) ?? [];
  const other = exploration.other.value;
  const otherEntry = candidates.find(({ id }) => id === other?.id);
  useEffect(() => void other?.follow(analysis), [other, analysis]);
  if (candidates.length === 0) {
    return (
      <EmptyState icon="folder" title="There is no other recording">
        Record or import a second drive to set the two side by side: before and after a calibration, or one receiver
        against another.
      </EmptyState>
    );
  }
  const outcome = otherEntry && other?.outcome.value;
  const sides =
    outcome && typeof outcome !== 'string'
      ? [
          { label: sideLabel('A', exploration.entry), analysis },
          { label: sideLabel('B', otherEntry), analysis: outcome },
        ]
      : null;
  const choices = [
    { value: '', label: 'Choose a recording…' },
    ...candidates.map((entry) => ({ value: entry.id, label: `${entry.name} · ${dateText(entry)}` })),
  ];
  return (
    <>
      <Card
        title="Two recordings"
        actions={
          <Select
            label="Compare with"
            labelAt="inline"
            value={otherEntry?.id ?? ''}
            choices={choices}
            onChange={(id) => exploration.compareWith(id || null)}
          />
        }
        class="compare-card"
      >
        {other && outcome === null && <JobProgress job={other.job} />}
        {typeof outcome === 'string' && <Callout tone="warning">{outcome}</Callout>}
        {sides && (
          <SideBySide
            caption="The figures of both recordings"
            sides={sides}
            more={analysis.refined ? [...REFINED_ROWS, ...MORE_ROWS] : MORE_ROWS}
          />
        )}
        <p class="muted small">
          Each keeps its own method, calibration and marks. Both use this recording’s bands, selection and choice to
          refine.
        </p>
      </Card>
      {sides && <Plot definition={recordingsChart(sides, speedUnit.value)} />}
    </>
  );
}
