import { RAD_PER_DEG } from './angles.ts';
import { usualIntervalS } from './sampling.ts';

export interface TimedAngles {
  /** Never falling. */
  timeS: Float64Array;
  angleDeg: Float64Array;
}

export interface CorrelationPeak {
  /** To add to the second series' times. */
  offsetS: number;
  /** 0 when the angles differ by a constant, and about 1 when they are unrelated. */
  mismatch: number;
}

/** The work grows with the square of this. */
const MOST_BINS = 4000;
const SHORTEST_STEP_S = 0.25;
/** Of the shorter series. A few seconds of overlap would match anything. */
const LEAST_OVERLAP = 0.4;
/** Two minima are separate peaks only if the mismatch rises this many times above the better one between them. */
const SEPARATING_RISE = 3;

interface Bins {
  startS: number;
  /** A unit vector for each bin, or zeros. */
  cos: Float64Array;
  sin: Float64Array;
  filled: Uint8Array;
}

/** Tries every offset on a coarse grid. Gives the best, and the best that is apart from it. */
export function correlateAngles(first: TimedAngles, second: TimedAngles): { stepS: number; peaks: CorrelationPeak[] } {
  const stepS = Math.max(
    SHORTEST_STEP_S,
    ...[first, second].flatMap(({ timeS }) => [
      (timeS[timeS.length - 1] - timeS[0]) / MOST_BINS || 0,
      usualIntervalS(timeS) || 0,
    ]),
  );
  const [a, b] = [toBins(first, stepS), toBins(second, stepS)];
  const leastPairs = LEAST_OVERLAP * Math.min(...[a, b].map(({ filled }) => filled.reduce((sum, one) => sum + one, 0)));
  const firstShift = 1 - b.filled.length;
  const mismatches = Array.from({ length: a.filled.length - firstShift }, (_, i) =>
    mismatchAt(a, b, firstShift + i, leastPairs),
  );
  const best = indexOfLeast(mismatches);
  const rise = SEPARATING_RISE * mismatches[best];
  let [from, to] = [best, best];
  while (mismatches[from - 1] <= rise) from--;
  while (mismatches[to + 1] <= rise) to++;
  const apart = mismatches.map((mismatch, i) => (i >= from && i <= to ? Number.POSITIVE_INFINITY : mismatch));
  const peaks = [
    { index: best, mismatch: mismatches[best] },
    { index: indexOfLeast(apart), mismatch: apart[indexOfLeast(apart)] },
  ].map(({ index, mismatch }) => ({ offsetS: a.startS - b.startS + (firstShift + index) * stepS, mismatch }));
  return { stepS, peaks: peaks.filter(({ mismatch }) => Number.isFinite(mismatch)) };
}

function indexOfLeast(values: number[]): number {
  return values.reduce((least, value, i) => (value < values[least] ? i : least), 0);
}

function toBins({ timeS, angleDeg }: TimedAngles, stepS: number): Bins {
  const binOf = (index: number): number => Math.round((timeS[index] - timeS[0]) / stepS);
  const count = binOf(timeS.length - 1) + 1 || 0;
  const [cos, sin, filled] = [new Float64Array(count), new Float64Array(count), new Uint8Array(count)];
  for (let i = 0; i < timeS.length; i++) {
    if (Number.isNaN(angleDeg[i])) continue;
    cos[binOf(i)] += Math.cos(angleDeg[i] * RAD_PER_DEG);
    sin[binOf(i)] += Math.sin(angleDeg[i] * RAD_PER_DEG);
  }
  for (let bin = 0; bin < count; bin++) {
    const length = Math.hypot(cos[bin], sin[bin]);
    if (length === 0) continue;
    [cos[bin], sin[bin], filled[bin]] = [cos[bin] / length, sin[bin] / length, 1];
  }
  return { startS: timeS[0], cos, sin, filled };
}

/** The circular variance of the differences, over what it would be if the two were unrelated. */
function mismatchAt(a: Bins, b: Bins, shift: number, leastPairs: number): number {
  let [pairs, along, across, cosA, sinA, cosB, sinB] = [0, 0, 0, 0, 0, 0, 0];
  const end = Math.min(a.filled.length, b.filled.length + shift);
  for (let i = Math.max(0, shift); i < end; i++) {
    const j = i - shift;
    if (!(a.filled[i] & b.filled[j])) continue;
    pairs++;
    along += a.cos[i] * b.cos[j] + a.sin[i] * b.sin[j];
    across += a.sin[i] * b.cos[j] - a.cos[i] * b.sin[j];
    cosA += a.cos[i];
    sinA += a.sin[i];
    cosB += b.cos[j];
    sinB += b.sin[j];
  }
  const unrelated = 1 - (Math.hypot(cosA, sinA) * Math.hypot(cosB, sinB)) / pairs ** 2;
  if (pairs < leastPairs || !(unrelated > 1e-9)) return Number.POSITIVE_INFINITY;
  return Math.max(1e-9, 1 - Math.hypot(along, across) / pairs) / unrelated;
}
