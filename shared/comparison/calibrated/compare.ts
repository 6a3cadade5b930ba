import type { HeadingModel } from '../../calibration/heading.ts';
import { anglesAt } from '../../series/angle-series.ts';
import { wrap180Deg } from '../../series/angles.ts';
import { LatestResult } from '../../series/latest-result.ts';
import { unknownColumn } from '../../series/table.ts';
import { compareBands, type Pairs } from '../installed/bands.ts';
import type { PaperComparison } from '../installed/compare.ts';
import { fitSpeed } from '../installed/speed-fit.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import type { Band, BudgetStep, ComparisonTable, Figures, RefinedFigures } from '../terms/analysis.ts';
import { refinedBudget } from './budget.ts';
import { refine } from './fit-and-hold-out.ts';
import { motionPairs } from './motion-pairs.ts';

/** A smaller gain than this is not worth a calibration, and may be chance. */
const IMPROVED_RMS_RATIO = 0.98;

/** Made with no declination, which only moves the bias, so that a new one needs no new fit. */
interface Fitted {
  fit: Omit<RefinedFigures, 'bands' | 'budget' | 'reversing' | 'improves'>;
  latencyS: number;
  pairs: Pairs;
  /** A step that is not applied has no RMS of its own. */
  budget: BudgetStep[];
  columns: Pick<ComparisonTable, 'refinedDifferenceDeg' | 'refinedCompassDeg'>;
}

const latestFit = new LatestResult<Fitted | null>();
const latestBands = new LatestResult<Band[]>();

/** The paper's figures, with those after iron, deviation and latency beside them. */
export function withCalibration(
  input: Comparable,
  { model, declination }: ComparedHeading,
  paper: PaperComparison,
): Omit<Figures, 'mounting' | 'allSamples'> {
  const { figures } = paper;
  const { settings } = figures;
  const asInstalled = { basis: 'installed', bands: figures.bands, speedFit: figures.speedFit } as const;
  // The rows are made anew whenever the heading or the selection changes.
  const fitted = latestFit.of(paper.rows, [], () => fitPairs(input, model, paper));
  if (!fitted) return { ...figures, calibrated: null, refined: null, azimuthQuality: asInstalled };
  const { fit } = fitted;
  const noise = paper.noiseAt(fitted.latencyS);
  const bandsKey = JSON.stringify([settings.bandEdgesMps, settings.speedUnit, noise]);
  const bands = latestBands.of(fitted, [bandsKey], () => compareBands(fitted.pairs, settings, noise));
  const biasDeg = wrap180Deg(fit.biasDeg - declination.appliedDeg);
  const shiftDeg = biasDeg - fit.biasDeg;
  const biasIntervalDeg = { low: fit.biasIntervalDeg.low + shiftDeg, high: fit.biasIntervalDeg.high + shiftDeg };
  const budget = [...figures.budget];
  for (const step of fitted.budget)
    budget.push(step.applied ? step : { ...step, rmsDeg: budget[budget.length - 1].rmsDeg });
  const reversing = figures.reversing && {
    ...figures.reversing,
    forwardRmsDeg: figures.reversing.excluded ? fit.rmsDeg : paper.forwardRms(fitted.pairs.differenceDeg),
  };
  const improves = fit.heldOutRmsDeg < IMPROVED_RMS_RATIO * figures.rmsDeg;
  const calibrated = { ...fit, biasDeg, biasIntervalDeg, bands, budget, reversing, improves };
  return {
    ...figures,
    calibrated,
    refined: settings.refine ? calibrated : null,
    budget: settings.refine ? budget : figures.budget,
    azimuthQuality: improves ? { basis: 'calibrated', bands, speedFit: fit.speedFit } : asInstalled,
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
    fit: { ...refinement.fit, current: null, speedFit: fitSpeed(pairs) },
    latencyS,
    pairs,
    budget: refinedBudget(motion, refinement),
    columns: { refinedDifferenceDeg, refinedCompassDeg: anglesAt(heading, track.timeS, -latencyS) },
  };
}
