import type { HeadingModel } from '../../../compass/heading.ts';
import { wrap180Deg } from '../../../math/series/angles.ts';
import { LatestResult } from '../../../math/series/latest-result.ts';
import { unknownColumn } from '../../../math/series/table.ts';
import { shifted } from '../../../math/statistics/interval.ts';
import { compareBands, type Pairs } from '../../installed/bands.ts';
import type { PaperComparison } from '../../installed/compare.ts';
import { fitSpeed } from '../../installed/speed-fit.ts';
import type { Comparable, ComparedHeading } from '../../pairing/north-and-axes.ts';
import type { ComparisonTable, Figures, Slip, SpeedFit } from '../../types/analysis.ts';
import { type Refinement, refine } from './fit-and-hold-out.ts';
import { velocitySpanS } from './motion-pairs.ts';
import { NO_SLIP, withoutSlip } from './without-slip.ts';

/** A smaller gain than this is not worth a calibration, and may be chance. */
const IMPROVED_RMS_RATIO = 0.98;

/** Made with no declination, which only moves the bias, so that a new one needs no new fit. */
interface Fitted extends Refinement {
  pairs: Pairs;
  speedFit: SpeedFit | null;
  columns: Pick<ComparisonTable, 'refinedDifferenceDeg' | 'refinedCompassDeg'>;
}

const latestOverGround = new LatestResult<Fitted | null>();
const latestWithoutSlip = new LatestResult<Fitted | null>();

/** The paper's figures, with those after iron, deviation and latency beside them. */
export function withCalibration(
  input: Comparable,
  { model, declination }: ComparedHeading,
  paper: PaperComparison,
  slip: Slip,
): Omit<Figures, 'mounting' | 'allSamples'> {
  const { figures } = paper;
  const { settings } = figures;
  const asInstalled = { basis: 'installed', bands: figures.bands, speedFit: figures.speedFit } as const;
  // The rows are made anew whenever the heading or the selection changes.
  const latest = slip !== NO_SLIP ? latestWithoutSlip : latestOverGround;
  const fitted = latest.of(paper.rows, [JSON.stringify(slip)], () => fitPairs(input, model, paper, slip));
  if (!fitted) return { ...figures, calibrated: null, refined: null, azimuthQuality: asInstalled };
  const { fit, speedFit } = fitted;
  const noise = paper.noiseOf(fitted.heading, fitted.latencyS, fit.averagedOverS);
  const bands = compareBands(fitted.pairs, settings, noise);
  const biasDeg = wrap180Deg(fit.biasDeg - declination.appliedDeg);
  const biasIntervalDeg = shifted(fit.biasIntervalDeg, biasDeg - fit.biasDeg);
  const budget = [...figures.budget];
  for (const step of fitted.steps)
    budget.push(step.applied ? step : { ...step, rmsDeg: budget[budget.length - 1].rmsDeg });
  const reversing = figures.reversing && {
    ...figures.reversing,
    forwardRmsDeg: figures.reversing.excluded ? fit.rmsDeg : paper.forwardRms(fitted.residualsDeg),
  };
  const improves = fit.heldOutRmsDeg < IMPROVED_RMS_RATIO * figures.rmsDeg;
  const calibrated = { ...fit, biasDeg, biasIntervalDeg, bands, speedFit, budget, reversing, improves, slip };
  return {
    ...figures,
    calibrated,
    refined: settings.refine ? calibrated : null,
    budget: settings.refine ? budget : figures.budget,
    azimuthQuality: improves ? { basis: 'calibrated', bands, speedFit } : asInstalled,
    series: { ...figures.series, ...fitted.columns },
  };
}

function fitPairs(input: Comparable, model: HeadingModel, paper: PaperComparison, slip: Slip): Fitted | null {
  const { track, compass, referenceHeading } = input;
  const { rows } = paper;
  const azimuths = withoutSlip(track, slip);
  const refinement = refine(azimuths, rows, compass, model, referenceHeading ? 0 : velocitySpanS(track));
  if (!refinement) return null;
  const { residualsDeg, compassDeg } = refinement;
  const pairs = { ...paper.pairs, differenceDeg: residualsDeg };
  const refinedDifferenceDeg = unknownColumn(track.length);
  for (let i = 0; i < rows.length; i++) refinedDifferenceDeg[rows[i]] = residualsDeg[i];
  const speedFit = referenceHeading ? null : fitSpeed(pairs);
  return { ...refinement, pairs, speedFit, columns: { refinedDifferenceDeg, refinedCompassDeg: compassDeg } };
}
