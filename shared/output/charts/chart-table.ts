import { allanChart } from './allan-chart.ts';
import { budgetChart, correctionsChart } from './budget-chart.ts';
import { methodsBySpeedChart } from './by-speed-chart.ts';
import type { ChartSource } from './chart-source.ts';
import { deviationChart } from './deviation-chart.ts';
import { fieldChart, motorChart } from './flight-charts.ts';
import { histogramChart } from './histogram-chart.ts';
import type { ChartDefinition } from './plotting/chart-definition.ts';
import { sigmaChart } from './sigma-chart.ts';
import { anglesChart, differenceChart, methodsChart, sideslipChart, sourcesChart, speedChart } from './time-charts.ts';
import { trackChart } from './track-chart.ts';

/** A three-axis fit has no curve against heading, and nothing that depends on speed. */
function unlessFlight(chart: (source: ChartSource) => ChartDefinition | null): typeof chart {
  return (source) => (source.analysis.flight ? null : chart(source));
}

/** Every chart that the screens and the report share. One gives null when the drive has nothing for it. */
export const CHARTS = {
  angles: anglesChart,
  difference: differenceChart,
  speed: speedChart,
  sigma: unlessFlight(sigmaChart),
  deviation: unlessFlight(deviationChart),
  field: fieldChart,
  motor: motorChart,
  histogram: histogramChart,
  budget: unlessFlight(budgetChart),
  corrections: correctionsChart,
  methods: methodsChart,
  methodsBySpeed: methodsBySpeedChart,
  sources: sourcesChart,
  sideslip: sideslipChart,
  track: trackChart,
  allan: allanChart,
} satisfies Record<string, (source: ChartSource) => ChartDefinition | null>;

export type ChartId = keyof typeof CHARTS;
