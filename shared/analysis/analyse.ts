import { DEFAULT_MIN_SPEED_MPS } from '../azimuth/azimuth.ts';
import type { HeadingModel } from '../compass/heading.ts';
import { headingSeries, withoutProfile } from '../compass/heading.ts';
import { recogniseMounting } from '../compass/magnetometer/mounting.ts';
import type { Mounting } from '../compass/profile/results.ts';
import { wrap180Deg } from '../math/series/angles.ts';
import { LatestResult } from '../math/series/latest-result.ts';
import { unknownColumn } from '../math/series/table.ts';
import { shifted } from '../math/statistics/interval.ts';
import { mean, rootMeanSquare, staggeredIndices, thinned } from '../math/statistics/samples.ts';
import type { Examination } from './diagnosis/diagnose.ts';
import { diagnose, examine } from './diagnosis/diagnose.ts';
import { SLIP_KINDS } from './diagnosis/ranking.ts';
import { partBetweenDeg } from './evidence/cause.ts';
import { choosePlatform } from './evidence/platform.ts';
import type { Signals } from './evidence/signals.ts';
import { signalsOf } from './evidence/signals.ts';
import type { Pairs } from './installed/bands.ts';
import { compareBands } from './installed/bands.ts';
import type { PaperComparison } from './installed/compare.ts';
import { compareAsPaper } from './installed/compare.ts';
import { restSigmaDeg } from './installed/compass-noise.ts';
import { fitSpeed } from './installed/speed-fit.ts';
import type { CompassStage, EpochStage } from './pairing/compared-epochs.ts';
import { compassStage, epochStage } from './pairing/compared-epochs.ts';
import { valuesAt } from './pairing/differences.ts';
import type { Comparable, ComparedHeading } from './pairing/north-and-axes.ts';
import { referenceOf, settleHeading } from './pairing/north-and-axes.ts';
import type { ComparisonTable, CompassShare, Figures, Platform, RefinedFigures, SpeedFit } from './types/analysis.ts';
import type { Cause } from './types/finding.ts';
import type { AnalysisSettings } from './types/settings.ts';

const MOST_PAIRS_EXAMINED = 2048;
const MOST_EPOCHS_EXAMINED = 30_000;
/** A smaller gain than this is not worth a calibration, and may be chance. */
const IMPROVED_RMS_RATIO = 0.98;

const latestPlatform = new LatestResult<Platform>();
const latestExamination = new LatestResult<Examination & Calibrated>();

interface Calibrated {
  pairs: Pairs;
  speedFit: SpeedFit | null;
  differenceDeg: Float64Array;
}

export interface Paired {
  input: Comparable;
  settings: AnalysisSettings;
  heading: ComparedHeading;
  stage: CompassStage;
  epochs: EpochStage;
}

/** Settles the heading, takes it at each epoch, and selects the epochs to compare. */
export function pair(input: Comparable, settings: AnalysisSettings): Paired {
  const heading = settleHeading(input, settings);
  const stage = compassStage(
    input,
    heading.model,
    settings.spans.filter(({ mark }) => mark === 'stationary'),
  );
  return { input, settings, heading, stage, epochs: epochStage(input, heading, stage, settings) };
}

/** The epochs under way, whether they pair or not. */
export function movingSignals(input: Pick<Comparable, 'track' | 'compass'>, model: HeadingModel): Signals {
  const { length, speedMps, azimuthDeg } = input.track;
  const rows = staggeredIndices(length, MOST_EPOCHS_EXAMINED).filter(
    (i) => speedMps[i] >= DEFAULT_MIN_SPEED_MPS && !Number.isNaN(azimuthDeg[i]),
  );
  return signalsOf({ track: input.track, compass: input.compass }, rows, model);
}

/** platform → reference → pair → screen gross faults → fit once → findings. There must be pairs. */
export function analyse(paired: Paired): { figures: Figures; causes: Cause[] } {
  const { input, settings, heading, stage, epochs } = paired;
  const { rows } = epochs;
  const paper = compareAsPaper(input, heading, stage, epochs, settings);
  const installed = paper.figures;
  const platform = latestPlatform.of(input.track, [input.compass.samples, input.platform, settings.platform], () =>
    choosePlatform(input, settings.platform, () => movingSignals(input, heading.model)),
  );
  const misfits = installed.profileTrial?.status === 'misfits';
  const model = misfits ? withoutProfile(heading.model) : heading.model;
  // The rows are made anew whenever the heading or the selection changes.
  const examination = latestExamination.of(rows, [misfits, platform.kind], () => {
    const found = examine({ input, model, platform, epochs }, stage.disturbances, settings.selection.excludeDisturbed);
    const { residualsDeg } = found.calibration;
    const pairs = { ...paper.pairs, differenceDeg: residualsDeg };
    const differenceDeg = unknownColumn(input.track.length);
    for (let i = 0; i < rows.length; i++) differenceDeg[rows[i]] = residualsDeg[i];
    return { ...found, pairs, differenceDeg, speedFit: referenceOf(input).kind === 'course' ? fitSpeed(pairs) : null };
  });

  const compassShare = compassShareOf(examination, paper);
  const calibrated = calibratedFigures(examination, paired, paper, compassShare?.rmsDeg ?? installed.rmsDeg);
  const { bands, speedFit } = calibrated.improves ? calibrated : installed;
  const series = {
    ...installed.series,
    refinedDifferenceDeg: examination.differenceDeg,
    refinedCompassDeg: examination.calibration.compassDeg,
  };
  const figures: Figures = {
    ...installed,
    platform,
    calibrated,
    refined: settings.refine ? calibrated : null,
    budget: settings.refine ? calibrated.budget : installed.budget,
    compassShare,
    azimuthQuality: { basis: calibrated.improves ? 'calibrated' : 'installed', bands, speedFit },
    mounting: mountingOf(series, calibrated, heading, thinned(rows, MOST_PAIRS_EXAMINED)),
    allSamples: settings.selection.excludeDisturbed ? allSamples(paired, { ...installed, calibrated }) : null,
    series,
  };
  return { figures, causes: diagnose(input, examination, figures) };
}

function calibratedFigures(
  { calibration, screened: { sensor }, pairs, speedFit }: Examination & Calibrated,
  { input, settings, heading }: Paired,
  paper: PaperComparison,
  ownRmsDeg: number,
): RefinedFigures {
  const { figures: fit, steps, latencyS, residualsDeg } = calibration;
  const { reversing, stationary } = paper.figures;
  const biasDeg = wrap180Deg(fit.biasDeg - heading.declination.appliedDeg);
  const budget = [...paper.figures.budget];
  for (const step of steps) budget.push(step.applied ? step : { ...step, rmsDeg: budget[budget.length - 1].rmsDeg });
  const rests = stationary && !stationary.moved && stationary.peakToPeakDeg > 0 ? stationary : null;
  const atRest =
    rests && fit.ironFit?.iron
      ? restSigmaDeg(headingSeries(input.compass, sensor.model), rests.spans)
      : rests?.sigmaMagDeg;
  return {
    ...fit,
    biasDeg,
    biasIntervalDeg: shifted(fit.biasIntervalDeg, biasDeg - fit.biasDeg),
    sigmaMagDeg: atRest ?? Number.NaN,
    bands: compareBands(pairs, settings, paper.noiseOf(sensor.reading, latencyS, fit.averagedOverS)),
    speedFit,
    budget,
    reversing: reversing && {
      ...reversing,
      forwardRmsDeg: reversing.excluded ? fit.rmsDeg : paper.forwardRms(residualsDeg),
    },
    improves: fit.heldOutRmsDeg < IMPROVED_RMS_RATIO * ownRmsDeg,
  };
}

function compassShareOf(
  { calibration: { slipsDeg, figures: fit }, fitted }: Examination,
  { figures, pairs }: PaperComparison,
): CompassShare | null {
  const named = fitted.causes.flatMap(({ kind, alternatives }) => [kind, ...alternatives]);
  if (fitted.unsureDeg > 0) named.push(...fit.doubts.map(({ cause }) => cause));
  const causes = SLIP_KINDS.filter((kind) => named.includes(kind));
  if (causes.length === 0) return null;
  const ownDeg = slipsDeg ? pairs.differenceDeg.map((deg, i) => deg - slipsDeg[i]) : pairs.differenceDeg;
  const meanDeg = slipsDeg && figures.biasSource === 'estimated' ? -mean(slipsDeg) : 0;
  const rmsDeg = rootMeanSquare(ownDeg.map((deg) => wrap180Deg(deg - meanDeg)));
  return { rmsDeg, leastRmsDeg: partBetweenDeg(rmsDeg, fitted.unsureDeg), causes };
}

/** The figures with the disturbed stretches in them. */
function allSamples(
  { input, settings, epochs }: Paired,
  own: Pick<Figures, 'pairs' | 'rmsDeg' | 'calibrated'>,
): Figures['allSamples'] {
  const all = { ...settings, selection: { ...settings.selection, excludeDisturbed: false } };
  const { pairs, rmsDeg, calibrated } = epochs.counts.disturbed > 0 ? analyse(pair(input, all)).figures : own;
  return { pairs, rmsDeg, heldOutRmsDeg: calibrated?.heldOutRmsDeg ?? Number.NaN };
}

/** Judged on the calibrated heading, since strong iron hides which way a sensor faces. */
function mountingOf(
  series: ComparisonTable,
  calibrated: RefinedFigures,
  { model, declination, observedAxes }: ComparedHeading,
  rows: Int32Array,
): Mounting {
  const { axes } = model.choice;
  const sense = calibrated.mirrored === model.mirrored ? 1 : -1;
  const headingsDeg = valuesAt(series.refinedCompassDeg, rows).map((deg) => sense * deg);
  const azimuthsDeg = valuesAt(series.azimuthDeg, rows).map((deg) => deg - declination.appliedDeg);
  const mounting = recogniseMounting(azimuthsDeg, headingsDeg, axes);
  if (model.profile) return { ...mounting, suggestedAxes: null };
  const observedDiffer = observedAxes && (observedAxes.forward !== axes?.forward || observedAxes.down !== axes.down);
  const trustObserved = observedDiffer && (mounting.facing === 'unknown' || observedAxes.down[1] !== axes?.down[1]);
  return trustObserved ? { ...mounting, suggestedAxes: observedAxes } : mounting;
}
