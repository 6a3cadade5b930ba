import type { BudgetStep } from '../comparison/terms/analysis.ts';
import { BUDGET_STEP_TEXT, formatDeg } from '../wording/figures.ts';
import type { FigureSource } from './chart-source.ts';
import type { BarSeries, ChartDefinition } from './plotting/chart-definition.ts';

/** Leaves room for the figure above the tallest bar. */
const LABEL_HEADROOM = 1.2;

export function budgetChart({ analysis: { budget } }: FigureSource<'budget'>): ChartDefinition {
  const barsOf = (applied: boolean): BarSeries['bars'] =>
    budget.flatMap((step, x) =>
      counts(step) === applied ? [{ x, y: step.rmsDeg, text: formatDeg(step.rmsDeg) }] : [],
    );
  const series: BarSeries[] = [
    { kind: 'bars', label: '', colour: 'difference', width: 0.55, bars: barsOf(true) },
    {
      kind: 'bars',
      label: 'Does not apply, or could not be determined',
      colour: 'muted',
      width: 0.55,
      bars: barsOf(false),
    },
  ];
  const categories = budget.map(({ step }) => BUDGET_STEP_TEXT[step]);
  const tallestDeg = Math.max(0.01, ...budget.map((step) => step.rmsDeg));
  return {
    title: 'Error budget',
    caption: 'The RMS difference that is left after each correction and all those before it.',
    x: { label: 'Corrections, in order', scale: 'category', categories, min: -0.5, max: budget.length - 0.5 },
    y: { label: 'RMS difference (°)', scale: 'linear', min: 0, max: tallestDeg * LABEL_HEADROOM },
    series: series.filter(({ bars }) => bars.length > 0),
  };
}

function counts({ step, applied }: BudgetStep): boolean {
  return applied || step === 'uncorrected';
}
