import { azimuthDeg, STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { formatUtc, isUnixTime } from '../../gnss/time.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, usualIntervalS } from '../../math/series/sampling.ts';
import { countKnown, hasKnownValue, pickRows, type Table } from '../../math/series/table.ts';
import { mean, median, quantile, rootMeanSquare, spreadIndices } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import { UserError } from '../../text/user-error.ts';
import { ROAD_BAND_EDGES_MPS } from '../installed/bands.ts';
import { apartM, onTheDayOf, type ReferenceMotion, referenceAt, SAME_INSTANT_S } from './reference-motion.ts';

/** Unless the bands are chosen, standing and creeping get one of their own. */
const DEFAULT_EDGES_MPS = [1, ...ROAD_BAND_EDGES_MPS];
/** The reference at each epoch, and the receiver minus the reference. Velocity and position are horizontal distances. */
export type Errors = Table<'latDeg' | 'lonDeg' | 'speedMps' | 'azimuthDeg'> &
  Table<'velocityErrorMps' | 'speedErrorMps' | 'azimuthErrorDeg' | 'azimuthSigmas' | 'positionErrorM'>;

/** The epochs at the speeds from `minMps` up to `maxMps`. */
export type SpeedBand = Record<'minMps' | 'maxMps' | 'epochs' | 'meanSpeedMps', number>;

/** Horizontal errors against the reference, by the reference's speed. */
export interface ReferenceBand extends SpeedBand {
  /** Of the time that the reference spends in this band while the track runs. */
  solvedShare: number;
  velocityRmsMps: number;
  velocityMedianMps: number;
  speedRmsMps: number;
  speed95Mps: number;
  /** The azimuth figures are over the epochs at which both have a direction. */
  azimuthRmsDeg: number;
  azimuthMedianDeg: number;
  azimuth95Deg: number;
  within1DegShare: number;
  /** About 0.95 if the track's sigma is honest. */
  within2SigmaShare: number;
  positionRmsM: number;
  positionMedianM: number;
  position95M: number;
}

export interface ReferenceScore {
  bands: ReferenceBand[];
  overall: ReferenceBand;
}

/** The epochs that count, with how many the receiver should have given between two speeds. */
export interface Scored {
  errors: Errors;
  epochsDue(minMps: number, maxMps: number): number;
}

/** Scores each velocity against the reference, interpolated to its instant. */
export function scoreAgainstReference(track: Track, given: Track, edgesMps = DEFAULT_EDGES_MPS): ReferenceScore {
  const reference = onTheDayOf(track, given);
  const errors = errorsOf(track, reference, referenceAt(track.timeS, reference));
  return scoreByBand({ errors, epochsDue: (min, max) => epochsDue(track, reference, min, max) }, edgesMps, 0);
}

/** `overall` is of the speeds from `fromMps`. */
export function scoreByBand(scored: Scored, edgesMps: number[], fromMps: number): ReferenceScore {
  const limitsMps = [...new Set([0, fromMps, ...edgesMps])].sort((a, b) => a - b);
  const bands = limitsMps.map((minMps, i) => measureBand(scored, minMps, limitsMps[i + 1] ?? Number.POSITIVE_INFINITY));
  return {
    bands: bands.filter((band) => band.solvedShare >= 0),
    overall: measureBand(scored, fromMps, Number.POSITIVE_INFINITY),
  };
}

/** `motion` is the reference at the track's epochs. Throws a `UserError` when the two share no time. */
export function errorsOf(track: Track, reference: Track, motion: ReferenceMotion): Errors {
  const { length, veMps, vnMps, latDeg, lonDeg } = motion;
  const speedMps = veMps.map((mps, i) => Math.hypot(mps, vnMps[i]));
  const realDeg = speedMps.map((mps, i) =>
    mps < STANDSTILL_MPS ? Number.NaN : azimuthDeg({ veMps: veMps[i], vnMps: vnMps[i] }),
  );
  const speedErrorMps = speedMps.map((mps, i) => track.speedMps[i] - mps);
  const azimuthErrorDeg = realDeg.map((deg, i) => wrap180Deg(track.azimuthDeg[i] - deg));
  // A parked receiver often gives a speed and no course, which is a whole answer at a standstill.
  const velocityErrorMps = speedErrorMps.map((errorMps, i) =>
    Number.isNaN(track.veMps[i]) && speedMps[i] < STANDSTILL_MPS
      ? Math.abs(errorMps)
      : Math.hypot(track.veMps[i] - veMps[i], track.vnMps[i] - vnMps[i]),
  );
  const azimuthSigmas = azimuthErrorDeg.map((deg, i) => Math.abs(deg) / track.sigmaAzimuthDeg[i]);
  const positionErrorM = latDeg.map((_, i) => apartM(motion, track, i));
  const errors = { velocityErrorMps, speedErrorMps, azimuthErrorDeg, azimuthSigmas, positionErrorM };
  if (hasKnownValue(velocityErrorMps)) return { length, latDeg, lonDeg, speedMps, azimuthDeg: realDeg, ...errors };
  throw new UserError(
    `the reference (${describeSpan(reference)}) has no velocity at any epoch of the drive (${describeSpan(track)}). Give the reference of this drive, with dated times.`,
  );
}

export function epochsDue(track: Track, reference: Track, minMps: number, maxMps: number): number {
  const first = firstIndexFrom(reference.timeS, track.timeS[0] - SAME_INSTANT_S);
  const end = firstIndexFrom(reference.timeS, track.timeS[track.length - 1] + SAME_INSTANT_S);
  const rows = reference.speedMps.subarray(first, end).filter((speedMps) => speedMps >= minMps && speedMps < maxMps);
  return (rows.length * usualIntervalS(reference.timeS)) / usualIntervalS(track.timeS) || 0;
}

function measureBand({ errors: all, epochsDue }: Scored, minMps: number, maxMps: number): ReferenceBand {
  const inBand = spreadIndices(all.length, all.length).filter(
    (i) => all.speedMps[i] >= minMps && all.speedMps[i] < maxMps,
  );
  const errors = pickRows(all, inBand);
  const epochs = countKnown(errors.velocityErrorMps);
  const [azimuthsDeg, speedsMps] = [errors.azimuthErrorDeg, errors.speedErrorMps].map((each) => each.map(Math.abs));
  const shareWithin = (values: Float64Array, limit: number): number =>
    values.filter((value) => value <= limit).length / countKnown(values);
  return {
    minMps,
    maxMps,
    epochs,
    meanSpeedMps: mean(errors.speedMps.filter((_, i) => !Number.isNaN(errors.velocityErrorMps[i]))),
    solvedShare: epochs / Math.max(Math.round(epochsDue(minMps, maxMps)), epochs),
    velocityRmsMps: rootMeanSquare(errors.velocityErrorMps),
    velocityMedianMps: median(errors.velocityErrorMps),
    speedRmsMps: rootMeanSquare(speedsMps),
    speed95Mps: quantile(speedsMps, 0.95),
    azimuthRmsDeg: rootMeanSquare(azimuthsDeg),
    azimuthMedianDeg: median(azimuthsDeg),
    azimuth95Deg: quantile(azimuthsDeg, 0.95),
    within1DegShare: shareWithin(azimuthsDeg, 1),
    within2SigmaShare: shareWithin(errors.azimuthSigmas, 2),
    positionRmsM: rootMeanSquare(errors.positionErrorM),
    positionMedianM: median(errors.positionErrorM),
    position95M: quantile(errors.positionErrorM, 0.95),
  };
}

function describeSpan({ timeS, length }: Track): string {
  if (length === 0) return 'empty';
  return isUnixTime(timeS[0]) ? `${formatUtc(timeS[0])} to ${formatUtc(timeS[length - 1])}` : 'no date';
}
