import { REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import { toTrueDeg } from '../../compass/heading.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import type { Histogram } from '../../math/statistics/histogram.ts';
import { histogramOf } from '../../math/statistics/histogram.ts';
import type { RmsEstimate } from '../../math/statistics/interval.ts';
import { estimateRms, shifted, UNKNOWN_INTERVAL, widened } from '../../math/statistics/interval.ts';
import { rootMeanSquare, thinned } from '../../math/statistics/samples.ts';
import type { CompassStage, EpochStage } from '../pairing/compared-epochs.ts';
import { differencesDeg, valuesAt } from '../pairing/differences.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import { originOf, referenceOf } from '../pairing/north-and-axes.ts';
import type { BudgetStep, Figures, Reversing, SpeedFit } from '../types/analysis.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { type CompassNoise, compareBands, type Pairs } from './bands.ts';
import { chooseSigmaMag, noiseAsAveraged, noiseAsPaired } from './compass-noise.ts';
import { planSteps, restedS } from './plan-steps.ts';
import { tryProfile } from './profile-trial.ts';
import { measureSideslip } from './sideslip.ts';
import { fitSpeed } from './speed-fit.ts';

const MOST_TIMES_EXAMINED = 2048;

const latestTrue = new LatestResult<Float64Array>();

export interface PaperComparison {
  figures: Omit<
    Figures,
    'platform' | 'mounting' | 'calibrated' | 'refined' | 'compassShare' | 'azimuthQuality' | 'allSamples'
  >;
  pairs: Pairs;
  /** The compass's noise in such a heading, taken `latencyS` before the pairs and averaged over so long. */
  noiseOf(heading: AngleSeries, latencyS: number, averagedOverS: number): CompassNoise;
  /** The RMS of one value for each pair, over those that move forward. */
  forwardRms(values: Float64Array): number;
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
  const reference = referenceOf(input);
  const ofCourse = reference.kind === 'course';
  const { heading, compassDeg, stationary, disturbances, unknown } = stage;
  const { exclusion, counts, rows } = epochs;

  const { appliedDeg } = declination;
  const estimated = withoutDeclination(epochs.offset, appliedDeg);
  const givenBiasDeg = settings.biasDeg === 'auto' ? model.biasDeg : settings.biasDeg;
  const biasDeg = wrap180Deg(givenBiasDeg ?? (estimated.biasDeg || 0));
  const offsetDeg =
    givenBiasDeg === null && !Number.isNaN(estimated.biasDeg) ? epochs.offset.biasDeg : appliedDeg + biasDeg;
  const scatter = scatterAbout(offsetDeg, reference.headingDeg, epochs);
  const { differenceDeg, pairs, overall } = scatter;
  const headingDeg = latestTrue.of(epochs.headingsDeg, [appliedDeg], () =>
    toTrueDeg(epochs.headingsDeg, null, appliedDeg),
  );
  const { predictedDeg, ...sigmaVelocity } = epochs.prediction;

  const sigmaMag = chooseSigmaMag(settings, model.profile, stationary);
  const someTimesS = valuesAt(track.timeS, thinned(rows, MOST_TIMES_EXAMINED));
  const noiseOf = (series: AngleSeries, latencyS: number, averagedOverS: number): CompassNoise => {
    // Against a reference heading, no part of the difference is the GNSS's.
    if (!ofCourse) return { sigmaDeg: Number.NaN, interval: UNKNOWN_INTERVAL };
    if (averagedOverS > 0)
      return noiseAsAveraged(sigmaMag, stationary, series, averagedOverS / usualIntervalS(heading.timesS));
    return noiseAsPaired(
      sigmaMag,
      series,
      someTimesS.map((timeS) => timeS - latencyS),
    );
  };
  const noise = noiseOf(heading, model.latencyS, 0);

  const slip = ofCourse ? null : measureSideslip(track, reference.headingDeg, settings);
  const { length, timeS, latDeg, lonDeg, speedMps } = track;
  const givenBiasSource = settings.biasDeg === 'auto' ? 'profile' : 'typed';
  const biasSource = givenBiasDeg === null ? 'estimated' : givenBiasSource;
  const expectedDeg = appliedDeg + (givenBiasDeg ?? 0);
  const figures: PaperComparison['figures'] = {
    settings,
    method,
    startUtcS: Number.isNaN(input.utcS) ? Number.NaN : originOf(input),
    source: input.compass.source.name,
    heading: model.choice,
    profile: model.profile?.name ?? null,
    profileTrial: tryProfile(input, model, rows, { settings, rmsDeg: overall.rms, biasSource, differenceDeg }),
    epochs: length - counts.noVelocity,
    pairs: rows.length,
    exclusions: counts,
    declination,
    biasDeg,
    biasSource,
    estimatedBiasDeg: estimated.biasDeg,
    estimatedBiasIntervalDeg: estimated.interval,
    biasWithDeclinationIntervalDeg: widened(estimated.interval, declination.sigmaDeg),
    rmsDeg: overall.rms,
    rmsIntervalDeg: overall.interval,
    reversing: countReversing(epochs, scatter, expectedDeg, settings.selection.excludeReversing),
    sigmaMagDeg: sigmaMag.sigmaDeg,
    sigmaMagSource: sigmaMag.source,
    pairedSigmaMagDeg: noise.sigmaDeg,
    ...sigmaVelocity,
    bands: compareBands(pairs, settings, noise),
    speedFit: ofCourse ? scatter.speedFit : null,
    histogram: scatter.histogram,
    stationary,
    disturbances,
    planSteps: planSteps(settings.plan, pairs.speedMps, usualIntervalS(timeS), restedS(stationary, timeS)),
    sideslip: slip?.sideslip ?? null,
    budget: paperBudget(scatter, appliedDeg, biasDeg),
    series: {
      ...{ length, timeS, latDeg, lonDeg, speedMps },
      azimuthDeg: reference.headingDeg,
      sigmaAzimuthDeg: reference.sigmaDeg,
      ...{ predictedDeg, compassDeg, headingDeg, differenceDeg, exclusion },
      refinedDifferenceDeg: unknown,
      refinedCompassDeg: unknown,
      sideslipDeg: slip?.sideslipDeg ?? unknown,
    },
  };
  return { figures, pairs, noiseOf, forwardRms: (values) => forwardRms(values, epochs) };
}

/** `expectedDeg` is what azimuth − heading would be, moving forward, by the declination and any given bias. */
function countReversing(
  epochs: EpochStage,
  { pairs, overall }: Scatter,
  expectedDeg: number,
  excluded: boolean,
): Reversing | null {
  const { rows, counts, reversals } = epochs;
  const count = excluded ? counts.reversing : rows.reduce((sum, row) => sum + reversals.backwards[row], 0);
  if (count === 0) return null;
  return {
    pairs: count,
    forwardRmsDeg: excluded ? overall.rms : forwardRms(pairs.differenceDeg, epochs),
    excluded,
    forwardUnknown: Math.abs(wrap180Deg(reversals.forwardDeg - expectedDeg)) > REVERSING_DEG,
    spans: reversals.spans,
  };
}

function forwardRms(values: Float64Array, { rows, reversals }: EpochStage): number {
  return rootMeanSquare(values.filter((_, i) => reversals.backwards[rows[i]] === 0));
}

function withoutDeclination(
  { biasDeg: offsetDeg, interval }: EpochStage['offset'],
  declinationDeg: number,
): EpochStage['offset'] {
  const biasDeg = wrap180Deg(offsetDeg - declinationDeg);
  return { biasDeg, interval: shifted(interval, biasDeg - offsetDeg) };
}

/** The steps up to the bias, from the pairs' differences after it. */
function paperBudget(
  { pairs: { differenceDeg }, overall }: Scatter,
  declinationDeg: number,
  biasDeg: number,
): BudgetStep[] {
  return [
    { step: 'uncorrected', rmsDeg: rmsWith(differenceDeg, biasDeg + declinationDeg), applied: true },
    { step: 'declination', rmsDeg: rmsWith(differenceDeg, biasDeg), applied: declinationDeg !== 0 },
    { step: 'bias', rmsDeg: overall.rms, applied: true },
  ];
}

function rmsWith(anglesDeg: Float64Array, offsetDeg: number): number {
  let sum = 0;
  for (let i = 0; i < anglesDeg.length; i++) sum += wrap180Deg(anglesDeg[i] + offsetDeg) ** 2;
  return Math.sqrt(sum / anglesDeg.length);
}

interface Scatter {
  /** At each epoch. */
  differenceDeg: Float64Array;
  pairs: Pairs;
  overall: RmsEstimate;
  speedFit: SpeedFit | null;
  histogram: Histogram;
}

const latest = new LatestResult<Scatter>();

/** The differences about the sum of declination and bias. While the bias is estimated, no declination changes them. */
function scatterAbout(offsetDeg: number, referenceDeg: Float64Array, epochs: EpochStage): Scatter {
  return latest.of(epochs, [offsetDeg], () => {
    const differenceDeg = differencesDeg(referenceDeg, epochs.headingsDeg, offsetDeg);
    const pairs = {
      length: epochs.rows.length,
      speedMps: epochs.pairSpeedsMps,
      differenceDeg: valuesAt(differenceDeg, epochs.rows),
      predictedDeg: epochs.pairPredictionsDeg,
    };
    const overall = estimateRms(pairs.differenceDeg);
    return { differenceDeg, pairs, overall, speedFit: fitSpeed(pairs), histogram: histogramOf(pairs.differenceDeg) };
  });
}
