import type { BudgetStep } from '../../analysis/types/analysis.ts';
import { BUDGET_STEP_TEXT, formatDeg } from '../wording/figures.ts';
import { budgetParts } from '../wording/findings/error-budget.ts';
import { categoryAxis, type FigureSource } from './chart-source.ts';
import type { BarSeries, ChartDefinition } from './plotting/chart-definition.ts';

/** Leaves room for the figure above the tallest bar. */
const LABEL_HEADROOM = 1.2;
const PAPER_STEPS: BudgetStep['step'][] = ['uncorrected', 'declination', 'bias'];

/** A muted bar stands apart from the others. */
type Bar = { label: string; rmsDeg: number; muted: boolean };

export function budgetChart({ analysis }: FigureSource<'findings' | 'rmsDeg'>): ChartDefinition | null {
  const parts = budgetParts(analysis).map(({ label, partDeg }) => ({ label, rmsDeg: partDeg, muted: false }));
  if (parts.length === 0) return null;
  return {
    title: 'Error budget',
    caption: 'The RMS difference, and the part of it that each cause explains. The parts add in squares.',
    ...barChart([{ label: 'As installed', rmsDeg: analysis.rmsDeg, muted: true }, ...parts], 'Cause', 'RMS (°)'),
  };
}

export function correctionsChart({ analysis }: FigureSource<'budget' | 'calibrated'>): ChartDefinition {
  const budget = analysis.calibrated?.improves
    ? analysis.calibrated.budget
    : analysis.budget.filter(({ step }) => PAPER_STEPS.includes(step));
  const bars = budget.map(({ step, rmsDeg, applied }) => ({
    label: BUDGET_STEP_TEXT[step],
    rmsDeg,
    muted: !applied && step !== 'uncorrected',
  }));
  return {
    title: 'Corrections, step by step',
    caption: 'The RMS difference that is left after each correction and all those before it.',
    ...barChart(bars, 'Corrections, in order', 'RMS difference (°)', 'Does not apply, or could not be determined'),
  };
}

function barChart(
  all: Bar[],
  xLabel: string,
  yLabel: string,
  mutedLabel = '',
): Omit<ChartDefinition, 'title' | 'caption'> {
  const seriesOf = (isMuted: boolean, label: string): BarSeries[] => {
    const bars = all.flatMap(({ rmsDeg: y, muted }, x) => (muted === isMuted ? { x, y, text: formatDeg(y) } : []));
    return bars.length > 0
      ? [{ kind: 'bars', label, colour: isMuted ? 'muted' : 'difference', width: 0.55, bars }]
      : [];
  };
  const labels = all.map(({ label }) => label);
  const max = Math.max(0.01, ...all.map(({ rmsDeg }) => rmsDeg)) * LABEL_HEADROOM;
  const series = [...seriesOf(false, ''), ...seriesOf(true, mutedLabel)];
  return { x: categoryAxis(xLabel, labels), y: { label: yLabel, scale: 'linear', min: 0, max }, series };
}
