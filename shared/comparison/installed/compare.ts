import { toTrueDeg } from '../../calibration/heading.ts';
import type { Findings } from '../../diagnosis/verdict.ts';
import { wrap180Deg } from '../../series/angles.ts';
import { histogramOf } from '../../statistics/histogram.ts';
import { estimateRms } from '../../statistics/interval.ts';
import { quantile } from '../../statistics/quantile.ts';
import { thinned } from '../../statistics/thinning.ts';
import { UserError } from '../../text/user-error.ts';
import { whyNoPairs } from '../../wording/warnings.ts';
import { epochStage } from '../pairing/compared-epochs.ts';
import { differencesDeg, estimateBias, valuesAt } from '../pairing/differences.ts';
import { compassStage } from '../pairing/heading-at-epochs.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import { findReversing } from '../pairing/reversing.ts';
import type { BudgetStep } from '../terms/analysis.ts';
import type { AnalysisSettings } from '../terms/settings.ts';
import { type CompassNoise, compareBands, type Pairs } from './bands.ts';
import { chooseSigmaMag, noiseAsPaired } from './compass-noise.ts';
import { fitSpeed } from './speed-fit.ts';

const MOST_TIMES_EXAMINED = 2048;

export interface PaperComparison {
  findings: Omit<Findings, 'mounting' | 'refined'>;
  /** The epochs that are compared. */
  rows: Int32Array;
  pairs: Pairs;
  /** The compass's noise in headings taken `latencyS` before the pairs. */
  noiseAt(latencyS: number): CompassNoise;
  warnings: string[];
}

/** The comparison of Li et al. (2017): only declination and bias are removed from the heading. */
export function compareAsPaper(
  input: Comparable,
  compared: ComparedHeading,
  settings: AnalysisSettings,
): PaperComparison {
  const { track, method, compass } = input;
  const { model, declination } = compared;
  const marked = settings.spans.filter(({ mark }) => mark === 'stationary');
  const stage = compassStage(track, compass, model, marked);
  const { heading, compassDeg, stationary } = stage;
  const epochs = epochStage(input, compared, stage, settings);
  const { exclusion, counts, rows, warnings } = epochs;
  if (rows.length === 0) throw new UserError(whyNoPairs(counts, settings.minSpeedMps, quantile(track.speedMps, 1)));

  const headingDeg = toTrueDeg(compassDeg, model.deviation, declination.appliedDeg);
  const estimated = estimateBias(track.azimuthDeg, headingDeg, rows);
  const givenBiasDeg = settings.biasDeg === 'auto' ? model.biasDeg : settings.biasDeg;
  const biasDeg = wrap180Deg(givenBiasDeg ?? (estimated.biasDeg || 0));
  const differenceDeg = differencesDeg(track.azimuthDeg, headingDeg, biasDeg);
  const { predictedDeg, ...sigmaVelocity } = epochs.prediction;
  const pairs = {
    length: rows.length,
    speedMps: epochs.pairSpeedsMps,
    differenceDeg: valuesAt(differenceDeg, rows),
    predictedDeg: epochs.pairPredictionsDeg,
  };

  const sigmaMag = chooseSigmaMag(settings, model.profile, stationary);
  const someTimesS = valuesAt(track.timeS, thinned(rows, MOST_TIMES_EXAMINED));
  const noiseAt = (latencyS: number): CompassNoise =>
    noiseAsPaired(
      sigmaMag,
      heading,
      someTimesS.map((timeS) => timeS - latencyS),
    );
  const noise = noiseAt(model.latencyS);

  const overall = estimateRms(pairs.differenceDeg);
  const { length, timeS, latDeg, lonDeg, speedMps, azimuthDeg, sigmaAzimuthDeg } = track;
  const givenBiasSource = settings.biasDeg === 'auto' ? 'profile' : 'typed';
  const findings: PaperComparison['findings'] = {
    settings,
    method,
    heading: model.choice,
    profile: model.profile?.name ?? null,
    epochs: length - counts.noVelocity,
    pairs: rows.length,
    exclusions: counts,
    declination,
    biasDeg,
    biasSource: givenBiasDeg === null ? 'estimated' : givenBiasSource,
    estimatedBiasDeg: estimated.biasDeg,
    estimatedBiasIntervalDeg: estimated.interval,
    rmsDeg: overall.rms,
    rmsIntervalDeg: overall.interval,
    reversing: findReversing(pairs.differenceDeg),
    sigmaMagDeg: sigmaMag.sigmaDeg,
    sigmaMagSource: sigmaMag.source,
    pairedSigmaMagDeg: noise.sigmaDeg,
    ...sigmaVelocity,
    bands: compareBands(pairs, settings, noise),
    speedFit: fitSpeed(pairs),
    histogram: histogramOf(pairs.differenceDeg),
    stationary,
    budget: paperBudget(pairs.differenceDeg, declination.appliedDeg, biasDeg),
    series: {
      ...{ length, timeS, latDeg, lonDeg, speedMps, azimuthDeg, sigmaAzimuthDeg },
      ...{ predictedDeg, compassDeg, headingDeg, differenceDeg, exclusion },
      ...{ refinedDifferenceDeg: epochs.unknown, refinedCompassDeg: epochs.unknown },
    },
  };
  return { findings, rows, pairs, noiseAt, warnings };
}

/** The steps up to the bias, from the pairs' differences after it. */
function paperBudget(differencesDeg: Float64Array, declinationDeg: number, biasDeg: number): BudgetStep[] {
  const rmsWith = (offsetDeg: number): number => {
    let sum = 0;
    for (let i = 0; i < differencesDeg.length; i++) sum += wrap180Deg(differencesDeg[i] + offsetDeg) ** 2;
    return Math.sqrt(sum / differencesDeg.length);
  };
  return [
    { step: 'uncorrected', rmsDeg: rmsWith(biasDeg + declinationDeg), applied: true },
    { step: 'declination', rmsDeg: rmsWith(biasDeg), applied: declinationDeg !== 0 },
    { step: 'bias', rmsDeg: rmsWith(0), applied: true },
  ];
}
