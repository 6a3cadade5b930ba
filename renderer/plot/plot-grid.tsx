import type { JSX } from 'preact';
import type { ChartDefinition } from '../../shared/output/charts/plotting/chart-definition.ts';
import { Plot } from './plot.tsx';

export function PlotGrid({ charts }: { charts: ChartDefinition[] }): JSX.Element {
  return (
    <div class="plot-grid">
      {charts.map((definition) => (
        <Plot key={definition.title} definition={definition} />
      ))}
    </div>
  );
}
