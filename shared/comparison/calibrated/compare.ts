import type { HeadingModel } from '../../calibration/heading.ts';
import { anglesAt } from '../../series/angle-series.ts';
import { wrap180Deg } from '../../series/angles.ts';
import { LatestResult } from '../../series/latest-result.ts';
import { unknownColumn } from '../../series/table.ts';
import { compareBands, type Pairs } from '../installed/bands.ts';
import type { PaperComparison } from '../installed/compare.ts';
import { fitSpeed } from '../installed/speed-fit.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import { findReversing } from '../pairing/reversing.ts';
import type { Band, BudgetStep, ComparisonTable, Figures, RefinedFigures } from '../terms/analysis.ts';
import { refinedBudget } from './budget.ts';
import { refine } from './fit-and-hold-out.ts';
import { motionPairs } from './motion-pairs.ts';

/** Made with no declination, which only moves the bias, so that a new one needs no new fit. */
interface Fitted {
  fit: Omit<RefinedFigures, 'bands'>;
  latencyS: number;
  pairs: Pairs;
  /** A step that is not applied has no RMS of its own. */
  budget: BudgetStep[];
  columns: Pick<ComparisonTable, 'refinedDifferenceDeg' | 'refinedCompassDeg'>;
}

const latestFit = new LatestResult<Fitted | null>();
const latestBands = new LatestResult<Band[]>();

/** The paper's figures, with those after iron, deviation and latency beside them. Null when nothing can be fitted. */
export function withRefinement(
  input: Comparable,
  { model, declination }: ComparedHeading,
  paper: PaperComparison,
): Omit<Figures, 'mounting'> | null {
  const { figures } = paper;
  // The rows are made anew whenever the heading or the selection changes.
  const fitted = latestFit.of(paper.rows, [], () => fitPairs(input, model, paper));
  if (!fitted) return null;
  const { settings } = figures;
  const noise = paper.noiseAt(fitted.latencyS);
  const bandsKey = JSON.stringify([settings.bandEdgesMps, noise]);
  const bands = latestBands.of(fitted, [bandsKey], () => compareBands(fitted.pairs, settings, noise));
  const biasDeg = wrap180Deg(fitted.fit.biasDeg - declination.appliedDeg);
  const shiftDeg = biasDeg - fitted.fit.biasDeg;
  const { low, high } = fitted.fit.biasIntervalDeg;
  const budget = [...figures.budget];
  for (const step of fitted.budget)
    budget.push(step.applied ? step : { ...step, rmsDeg: budget[budget.length - 1].rmsDeg });
  return {
    ...figures,
    refined: { ...fitted.fit, biasDeg, biasIntervalDeg: { low: low + shiftDeg, high: high + shiftDeg }, bands },
    budget,
    series: { ...figures.series, ...fitted.columns },
  };
}

function fitPairs({ track, compass }: Comparable, model: HeadingModel, paper: PaperComparison): Fitted | null {
  const { rows } = paper;
  const motion = motionPairs(track, rows);
  const refinement = refine(motion, compass, model);
  if (!refinement) return null;
  const { residualsDeg, heading } = refinement;
  const { latencyS } = refinement.solution.model;
  const pairs = { ...paper.pairs, differenceDeg: residualsDeg };
  const refinedDifferenceDeg = unknownColumn(track.length);
  for (let i = 0; i < rows.length; i++) refinedDifferenceDeg[rows[i]] = residualsDeg[i];
  return {
    fit: { ...refinement.fit, reversing: findReversing(residualsDeg), speedFit: fitSpeed(pairs) },
    latencyS,
    pairs,
    budget: refinedBudget(motion, refinement),
    columns: { refinedDifferenceDeg, refinedCompassDeg: anglesAt(heading, track.timeS, -latencyS) },
  };
}
