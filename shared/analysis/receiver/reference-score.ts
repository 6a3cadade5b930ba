import { azimuthDeg, STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { DAY_S, formatUtc, isUnixTime } from '../../gnss/time.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, longestStepS, usualIntervalS } from '../../math/series/sampling.ts';
import { countKnown, pickRows, type Table, TableBuilder } from '../../math/series/table.ts';
import { mean, rootMeanSquare } from '../../math/statistics/moments.ts';
import { median, quantile } from '../../math/statistics/quantile.ts';
import type { Track } from '../../model/track.ts';
import { UserError } from '../../text/user-error.ts';
import { ROAD_BAND_EDGES_MPS } from '../installed/bands.ts';

/** A row this near the first or last row of the reference is scored against that row. */
const SAME_INSTANT_S = 0.02;
/** Unless the bands are chosen, standing and creeping get one of their own. */
const DEFAULT_EDGES_MPS = [1, ...ROAD_BAND_EDGES_MPS];
const ERROR_COLUMNS = ['speedMps', 'velocityMps', 'azimuthDeg', 'azimuthSigmas', 'positionM'] as const;
type Errors = Table<(typeof ERROR_COLUMNS)[number]>;

/** Horizontal errors against the reference, at the reference's speeds from `minMps` up to `maxMps`. */
export interface ReferenceBand {
  minMps: number;
  maxMps: number;
  epochs: number;
  meanSpeedMps: number;
  /** Of the time that the reference spends in this band while the track runs. */
  solvedShare: number;
  velocityRmsMps: number;
  velocityMedianMps: number;
  /** The azimuth figures are over the epochs at which both have a direction. */
  azimuthRmsDeg: number;
  azimuthMedianDeg: number;
  azimuth95Deg: number;
  within1DegShare: number;
  /** About 0.95 if the track's sigma is honest. */
  within2SigmaShare: number;
  positionMedianM: number;
}

export interface ReferenceScore {
  bands: ReferenceBand[];
  overall: ReferenceBand;
}

/** Scores each velocity against the reference, interpolated to its instant. */
export function scoreAgainstReference(
  track: Track,
  given: Track,
  edgesMps = DEFAULT_EDGES_MPS,
  leastMps = 0,
): ReferenceScore {
  const reference = onTheDayOf(track, given);
  const errors = errorsOf(track, reference);
  if (errors.length === 0) {
    throw new UserError(
      `the reference (${describeSpan(reference)}) has no velocity at any epoch of the drive (${describeSpan(track)}). Give the reference of this drive, with dated times.`,
    );
  }
  const measure = (minMps: number, maxMps: number): ReferenceBand =>
    measureBand(errors, minMps, maxMps, epochsDue(track, reference, minMps, maxMps));
  const limitsMps = [...new Set([leastMps, ...edgesMps])].sort((a, b) => a - b);
  const bands = limitsMps.map((minMps, i) => measure(minMps, limitsMps[i + 1] ?? Number.POSITIVE_INFINITY));
  return { bands: bands.filter((band) => band.solvedShare >= 0), overall: measure(leastMps, Number.POSITIVE_INFINITY) };
}

/** A log with GGA alone knows only the time of day. */
export function onTheDayOf(track: Track, reference: Track): Track {
  if (isUnixTime(track.timeS[0]) === isUnixTime(reference.timeS[0])) return reference;
  const daysS = Math.round((track.timeS[0] - reference.timeS[0]) / DAY_S) * DAY_S;
  return { ...reference, timeS: reference.timeS.map((timeS) => timeS + daysS) };
}

/** The reference's speed and azimuth at each epoch of a track. */
export function anglesAgainstReference(track: Track, given: Track): Table<'speedMps' | 'azimuthDeg'> {
  const { length, veMps, vnMps } = referenceAt(track.timeS, onTheDayOf(track, given));
  const speedMps = veMps.map((east, i) => Math.hypot(east, vnMps[i]));
  const directionDeg = speedMps.map((speed, i) =>
    speed < STANDSTILL_MPS ? Number.NaN : azimuthDeg({ veMps: veMps[i], vnMps: vnMps[i] }),
  );
  return { length, speedMps, azimuthDeg: directionDeg };
}

function errorsOf(track: Track, reference: Track): Errors {
  const errors = new TableBuilder(ERROR_COLUMNS);
  const truth = referenceAt(track.timeS, reference);
  for (let i = 0; i < track.length; i++) {
    const real = { veMps: truth.veMps[i], vnMps: truth.vnMps[i], latDeg: truth.latDeg[i], lonDeg: truth.lonDeg[i] };
    const speedMps = Math.hypot(real.veMps, real.vnMps);
    // A parked receiver often gives a speed and no course, which is a whole answer at a standstill.
    const velocityMps =
      Number.isNaN(track.veMps[i]) && speedMps < STANDSTILL_MPS
        ? Math.abs(track.speedMps[i] - speedMps)
        : Math.hypot(track.veMps[i] - real.veMps, track.vnMps[i] - real.vnMps);
    if (Number.isNaN(velocityMps)) continue;
    const offDeg =
      speedMps < STANDSTILL_MPS ? Number.NaN : Math.abs(wrap180Deg(track.azimuthDeg[i] - azimuthDeg(real)));
    const { eastM, northM } = horizontalOffsetM(real, { latDeg: track.latDeg[i], lonDeg: track.lonDeg[i] });
    const azimuthSigmas = offDeg / track.sigmaAzimuthDeg[i];
    errors.push({ speedMps, velocityMps, azimuthDeg: offDeg, azimuthSigmas, positionM: Math.hypot(eastM, northM) });
  }
  return errors.toTable();
}

/** Never across a gap of the reference. */
function referenceAt(timesS: Float64Array, reference: Track): Table<'veMps' | 'vnMps' | 'latDeg' | 'lonDeg'> {
  const found = new TableBuilder(['veMps', 'vnMps', 'latDeg', 'lonDeg'] as const);
  const { timeS, veMps, vnMps, latDeg, lonDeg } = reference;
  const limitS = longestStepS(timeS);
  for (const atS of timesS) {
    const next = firstIndexFrom(timeS, atS);
    const bridged = timeS[next] - timeS[next - 1] <= limitS && !Number.isNaN(veMps[next] + veMps[next - 1]);
    const rows = bridged
      ? rowsAround(reference, next)
      : [next, next - 1].filter((row) => Math.abs(timeS[row] - atS) < SAME_INSTANT_S).slice(0, 1);
    const between = (valueAt: (row: number) => number): number =>
      rows.length > 0 ? interpolate(timeS, rows, atS, valueAt) : Number.NaN;
    found.push({
      veMps: between((row) => veMps[row]),
      vnMps: between((row) => vnMps[row]),
      latDeg: between((row) => latDeg[row]),
      lonDeg: lonDeg[rows[0]] + between((row) => wrap180Deg(lonDeg[row] - lonDeg[rows[0]])),
    });
  }
  return found.toTable();
}

/** Four evenly spaced rows where there are: a straight line between two cuts a corner by more than a good solver errs. */
function rowsAround({ timeS, veMps }: Track, next: number): number[] {
  const unevenS = timeS[next + 1] - timeS[next - 2] - 3 * (timeS[next] - timeS[next - 1]);
  const even = Math.abs(unevenS) < SAME_INSTANT_S && !Number.isNaN(veMps[next - 2] + veMps[next + 1]);
  return even ? [next - 2, next - 1, next, next + 1] : [next - 1, next];
}

/** The Lagrange polynomial through the rows. */
function interpolate(timeS: Float64Array, rows: number[], atS: number, valueAt: (row: number) => number): number {
  const weight = (row: number): number =>
    rows.reduce(
      (product, other) => (other === row ? product : (product * (atS - timeS[other])) / (timeS[row] - timeS[other])),
      1,
    );
  return rows.reduce((sum, row) => sum + weight(row) * valueAt(row), 0);
}

function epochsDue(track: Track, reference: Track, minMps: number, maxMps: number): number {
  const first = firstIndexFrom(reference.timeS, track.timeS[0] - SAME_INSTANT_S);
  const end = firstIndexFrom(reference.timeS, track.timeS[track.length - 1] + SAME_INSTANT_S);
  const rows = reference.speedMps.subarray(first, end).filter((speedMps) => speedMps >= minMps && speedMps < maxMps);
  return (rows.length * usualIntervalS(reference.timeS)) / usualIntervalS(track.timeS) || 0;
}

function measureBand(all: Errors, minMps: number, maxMps: number, due: number): ReferenceBand {
  const inBand = [...all.speedMps.keys()].filter((i) => all.speedMps[i] >= minMps && all.speedMps[i] < maxMps);
  const errors = pickRows(all, inBand);
  const shareWithin = (values: Float64Array, limit: number): number =>
    values.filter((value) => value <= limit).length / countKnown(values);
  return {
    minMps,
    maxMps,
    epochs: errors.length,
    meanSpeedMps: mean(errors.speedMps),
    solvedShare: errors.length / Math.max(Math.round(due), errors.length),
    velocityRmsMps: rootMeanSquare(errors.velocityMps),
    velocityMedianMps: median(errors.velocityMps),
    azimuthRmsDeg: rootMeanSquare(errors.azimuthDeg),
    azimuthMedianDeg: median(errors.azimuthDeg),
    azimuth95Deg: quantile(errors.azimuthDeg, 0.95),
    within1DegShare: shareWithin(errors.azimuthDeg, 1),
    within2SigmaShare: shareWithin(errors.azimuthSigmas, 2),
    positionMedianM: median(errors.positionM),
  };
}

function describeSpan({ timeS, length }: Track): string {
  if (length === 0) return 'empty';
  return isUnixTime(timeS[0]) ? `${formatUtc(timeS[0])} to ${formatUtc(timeS[length - 1])}` : 'no date';
}
