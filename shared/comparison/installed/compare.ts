import { toTrueDeg } from '../../calibration/heading.ts';
import { wrap180Deg } from '../../series/angles.ts';
import { histogramOf } from '../../statistics/histogram.ts';
import { estimateRms } from '../../statistics/interval.ts';
import { thinned } from '../../statistics/thinning.ts';
import type { EpochStage } from '../pairing/compared-epochs.ts';
import { differencesDeg, estimateBias, valuesAt } from '../pairing/differences.ts';
import type { CompassStage } from '../pairing/heading-at-epochs.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import { findReversing } from '../pairing/reversing.ts';
import type { BudgetStep, Figures } from '../terms/analysis.ts';
import type { AnalysisSettings } from '../terms/settings.ts';
import { type CompassNoise, compareBands, type Pairs } from './bands.ts';
import { chooseSigmaMag, noiseAsPaired } from './compass-noise.ts';
import { fitSpeed } from './speed-fit.ts';

const MOST_TIMES_EXAMINED = 2048;

export interface PaperComparison {
  figures: Omit<Figures, 'mounting' | 'refined'>;
  /** The epochs that are compared. */
  rows: Int32Array;
  pairs: Pairs;
  /** The compass's noise in headings taken `latencyS` before the pairs. */
  noiseAt(latencyS: number): CompassNoise;
}

/** The comparison of Li et al. (2017): only declination and bias are removed from the heading. */
export function compareAsPaper(
  input: Comparable,
  { model, declination }: ComparedHeading,
  stage: CompassStage,
  epochs: EpochStage,
  settings: AnalysisSettings,
): PaperComparison {
  const { track, method } = input;
  const { heading, compassDeg, stationary } = stage;
  const { exclusion, counts, rows } = epochs;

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
  const figures: PaperComparison['figures'] = {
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
  return { figures, rows, pairs, noiseAt };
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
