import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { RecordingEntry } from '../../../../shared/contract/catalogue.ts';
import { bySpeedChart, lookOf } from '../../../../shared/output/charts/by-speed-chart.ts';
import type { ChartDefinition } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { threeAnswers } from '../../../../shared/output/wording/answers.ts';
import { formatDeg } from '../../../../shared/output/wording/figures.ts';
import { profileStatusText } from '../../../../shared/output/wording/installation.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { Callout } from '../../../components/callout.tsx';
import { Card } from '../../../components/card.tsx';
import { EmptyState } from '../../../components/empty-state.tsx';
import { Select } from '../../../components/fields.tsx';
import { JobProgress } from '../../../panels/catalogue/job-progress.tsx';
import type { Compared } from '../../../panels/summary/explored.ts';
import { Plot } from '../../../plot/plot.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';
import { recordings } from '../../../state/catalogue/recording-list.ts';
import { dateText } from '../../../state/catalogue/recording-text.ts';
import { type FigureRow, type Side, SideBySide } from './side-by-side.tsx';

const MORE_ROWS: FigureRow[] = [
  ['After calibration', (analysis) => threeAnswers(analysis)[1].value],
  ['Compass σ at rest', ({ sigmaMagDeg }) => formatDeg(sigmaMagDeg)],
  ['Method', ({ method }) => METHOD_LABELS[method]],
  [
    'Profile',
    ({ profileTrial }) => (profileTrial ? `${profileTrial.name}: ${profileStatusText(profileTrial)}` : 'none'),
  ],
  ['Verdict', ({ verdict }) => verdict.headline],
];
const CHART_WORDS = {
  title: 'Two recordings by speed',
  caption:
    'The RMS difference in each band, with its 95% interval. Where the bars overlap widely, the drives do not tell the two apart.',
  yLabel: 'RMS difference (°)',
};

function recordingsChart(sides: Side[]): ChartDefinition {
  const curves = sides.map(({ label, analysis }, i) => ({
    ...lookOf(i, sides.length, label),
    marks: analysis.bands.map((band) => ({ x: band.meanSpeedMps, y: band.rmsDeg, ...band.rmsIntervalDeg })),
  }));
  return bySpeedChart(CHART_WORDS, curves, speedUnit.value);
}

function sideLabel(letter: string, entry: RecordingEntry | undefined): string {
  return `${letter}: ${entry?.name}${entry?.simulated ? ' (SIMULATED)' : ''}`;
}

export function CompareTab({ exploration, analysis }: Compared): JSX.Element {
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
  const names = Object.fromEntries(candidates.map((entry) => [entry.id, `${entry.name} · ${dateText(entry)}`]));
  const chosen = { value: otherEntry?.id ?? null, onChange: (id: string | null): void => exploration.compareWith(id) };
  const choice = (
    <Select label="Compare with" labelAt="inline" none="Choose a recording…" choices={names} {...chosen} />
  );
  return (
    <>
      <Card title="Two recordings" actions={choice} class="compare-card">
        {other && outcome === null && <JobProgress job={other.job} />}
        {typeof outcome === 'string' && <Callout tone="warning">{outcome}</Callout>}
        {sides && <SideBySide caption="The figures of both recordings" sides={sides} more={MORE_ROWS} />}
        <p class="muted small">
          Each keeps its own method, calibration and marks. Both use this recording’s bands and selection. For more than
          two, tick them under Recordings.
        </p>
      </Card>
      {sides && <Plot definition={recordingsChart(sides)} />}
    </>
  );
}
