import { interpolateAngleDeg, wrap180Deg } from './angles.ts';
import { firstIndexFrom, longestStepS } from './sampling.ts';

/** Times this close are the same instant: a double resolves 0.2 µs at today's dates. */
const SAME_INSTANT_S = 1e-6;

const CAUTIOUS_SHARE = 0.99;

/** Angles at rising times. They are read one at a time, as a fast compass has many that no epoch needs. */
export interface AngleSeries {
  timesS: Float64Array;
  angleAt(index: number): number;
  longestStepS: number;
  /** See `Compass`. */
  breaksS: number[];
}

export function angleSeries(
  timesS: Float64Array,
  anglesDeg: Float64Array | AngleSeries['angleAt'],
  breaksS: number[] = [],
): AngleSeries {
  const angleAt = typeof anglesDeg === 'function' ? anglesDeg : (index: number): number => anglesDeg[index];
  return { timesS, angleAt, longestStepS: longestStepS(timesS), breaksS };
}

/** The heading that belongs to each epoch, given that the GNSS is `latencyS` late. NaN across a gap. */
export function headingsAt(
  epochTimesS: Float64Array,
  compassTimesS: Float64Array,
  headingsDeg: Float64Array,
  latencyS = 0,
): Float64Array {
  return anglesAt(angleSeries(compassTimesS, headingsDeg), epochTimesS, -latencyS);
}

/** The series at each of the rising times plus `shiftS`: interpolated, but never extrapolated or across a gap. */
export function anglesAt(series: AngleSeries, atTimesS: Float64Array, shiftS: number): Float64Array {
  const anglesDeg = new Float64Array(atTimesS.length);
  const { timesS, angleAt, longestStepS, breaksS } = series;
  const last = timesS.length - 1;
  const samplesPerS = (CAUTIOUS_SHARE * last) / (timesS[last] - timesS[0]);
  let before = -1;
  // Close times share samples, and an angle from the field is dear.
  let keptIndex = -1;
  let keptDeg = Number.NaN;
  for (let i = 0; i < atTimesS.length; i++) {
    const timeS = atTimesS[i] + shiftS;
    // Samples mostly come evenly, so a guess just short of the place spares the search when the times are far apart.
    const guess = before < 0 ? before : before + (((timeS - timesS[before]) * samplesPerS) | 0);
    if (guess > before && guess <= last && timesS[guess] <= timeS) before = guess;
    before = lastIndexUpTo(timesS, timeS + SAME_INSTANT_S, before);
    let angleDeg = Number.NaN;
    if (before >= 0 && before < last && breaksS.length === 0 && timesS[before + 1] - timesS[before] <= longestStepS) {
      angleDeg = before === keptIndex ? keptDeg : angleAt(before);
      const sinceS = timeS - timesS[before];
      if (sinceS > SAME_INSTANT_S) {
        keptIndex = before + 1;
        keptDeg = angleAt(keptIndex);
        angleDeg = interpolateAngleDeg(angleDeg, keptDeg, sinceS / (timesS[keptIndex] - timesS[before]));
      }
    }
    anglesDeg[i] = Number.isNaN(angleDeg) ? interpolate(series, before, timeS) : angleDeg;
  }
  return anglesDeg;
}

/** How far, from 0 to 1, a time lies between the samples around it. NaN outside the series. */
export function shareBetweenSamples(timesS: Float64Array, timeS: number): number {
  const before = firstIndexFrom(timesS, timeS + SAME_INSTANT_S) - 1;
  return Math.max(0, (timeS - timesS[before]) / (timesS[before + 1] - timesS[before]));
}

/** Gallops on from an index that is known to be early enough, so it is quick for near and far times alike. */
function lastIndexUpTo(timesS: Float64Array, timeS: number, from: number): number {
  let index = from;
  let stride = 1;
  for (; index + stride < timesS.length && timesS[index + stride] <= timeS; stride *= 2) index += stride;
  for (stride >>= 1; stride > 0; stride >>= 1) {
    if (index + stride < timesS.length && timesS[index + stride] <= timeS) index += stride;
  }
  return index;
}

/** Samples without an angle are stepped over: some devices send heading and field in turns. */
function interpolate({ timesS, angleAt, longestStepS, breaksS }: AngleSeries, before: number, timeS: number): number {
  let first = before + 1;
  let fromDeg = Number.NaN;
  while (Number.isNaN(fromDeg) && first > 0 && timeS - timesS[first - 1] <= longestStepS) fromDeg = angleAt(--first);
  if (Number.isNaN(fromDeg) || timeS - timesS[first] <= SAME_INSTANT_S) return fromDeg;
  for (let next = before + 1; next < timesS.length && timesS[next] - timesS[first] <= longestStepS; next++) {
    const toDeg = angleAt(next);
    if (Number.isNaN(toDeg)) continue;
    if (breaksS.length > 0 && breaksS[firstIndexFrom(breaksS, timesS[first] + SAME_INSTANT_S)] <= timesS[next]) break;
    return interpolateAngleDeg(fromDeg, toDeg, (timeS - timesS[first]) / (timesS[next] - timesS[first]));
  }
  return Number.NaN;
}

/** The turn rate at each time plus `shiftS`, from the angles `reachS` before and after. */
export function ratesAt(series: AngleSeries, atTimesS: Float64Array, shiftS: number, reachS: number): Float64Array {
  const beforeDeg = anglesAt(series, atTimesS, shiftS - reachS);
  return anglesAt(series, atTimesS, shiftS + reachS).map((deg, i) => wrap180Deg(deg - beforeDeg[i]) / (2 * reachS));
}
