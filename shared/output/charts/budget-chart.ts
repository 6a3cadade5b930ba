import type { BudgetStep } from '../../analysis/types/analysis.ts';
import { BUDGET_STEP_TEXT, formatDeg } from '../wording/figures.ts';
import { budgetParts } from '../wording/findings/error-budget.ts';
import type { FigureSource } from './chart-source.ts';
import type { BarSeries, ChartDefinition } from './plotting/chart-definition.ts';

/** Leaves room for the figure above the tallest bar. */
const LABEL_HEADROOM = 1.2;
const PAPER_STEPS: BudgetStep['step'][] = ['uncorrected', 'declination', 'bias'];

export function budgetChart({ analysis }: FigureSource<'findings' | 'rmsDeg'>): ChartDefinition | null {
  const parts = [{ label: 'As installed', partDeg: analysis.rmsDeg }, ...budgetParts(analysis)];
  if (parts.length === 1) return null;
  const [whole, ...bars] = parts.map(({ partDeg }, x) => ({ x, y: partDeg, text: formatDeg(partDeg) }));
  return {
    title: 'Error budget',
    caption: 'The RMS difference, and the part of it that each cause explains. The parts add in squares.',
    x: {
      label: 'Cause',
      scale: 'category',
      categories: parts.map(({ label }) => label),
      min: -0.5,
      max: parts.length - 0.5,
    },
    y: {
      label: 'RMS (°)',
      scale: 'linear',
      min: 0,
      max: Math.max(0.01, ...parts.map(({ partDeg }) => partDeg)) * LABEL_HEADROOM,
    },
    series: [
      { kind: 'bars', label: '', colour: 'muted', width: 0.55, bars: [whole] },
      { kind: 'bars', label: '', colour: 'difference', width: 0.55, bars },
    ],
  };
}

export function correctionsChart({ analysis }: FigureSource<'budget' | 'calibrated'>): ChartDefinition {
  const budget = analysis.calibrated?.improves
    ? analysis.calibrated.budget
    : analysis.budget.filter(({ step }) => PAPER_STEPS.includes(step));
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
    title: 'Corrections, step by step',
    caption: 'The RMS difference that is left after each correction and all those before it.',
    x: { label: 'Corrections, in order', scale: 'category', categories, min: -0.5, max: budget.length - 0.5 },
    y: { label: 'RMS difference (°)', scale: 'linear', min: 0, max: tallestDeg * LABEL_HEADROOM },
    series: series.filter(({ bars }) => bars.length > 0),
  };
}

function counts({ step, applied }: BudgetStep): boolean {
  return applied || step === 'uncorrected';
}
