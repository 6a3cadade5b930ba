import { FASTEST_REVERSE_MPS, REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Table } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import { someDifferencesDeg } from './differences.ts';

/** In reverse the difference stays near 180°. That of an erratic compass only passes by. */
export const LEAST_MEDIAN_DEG = 150;
const STOPPED_MPS = 1;
/** No vehicle reverses for a moment at speed, or for one epoch: that is a receiver's outlier, and stays in its figures. */
const GLITCH = { longestS: 1.5, slowestMps: 5, flipMps2: 5 };
/** A boat or a rover may back out for so long, turn about on the spot, and go on the same way. */
const LONGEST_MANOEUVRE_S = 60;

export type Motion = Table<'timeS' | 'speedMps' | 'azimuthDeg'>;

export interface Reversals {
  /** The usual azimuth − heading, which is taken as forward. */
  forwardDeg: number;
  /** 1 at each epoch in reverse. */
  backwards: Uint8Array;
  spans: TimeSpan[];
}

/**
 * Finds which of the given rows are driven in reverse. Such a stretch begins or ends with a stop or a flip of the
 * azimuth, and a fast one with a flip. A dead or mirrored compass also comes to point the opposite way, but by degrees,
 * and one that is turned round flips by itself. Neither is excused.
 */
export function findReversals(track: Motion, headingsDeg: Float64Array, rows: Int32Array): Reversals {
  const { timeS, speedMps, azimuthDeg } = track;
  const forwardDeg = usualDeg(someDifferencesDeg(azimuthDeg, headingsDeg, rows));
  const offDeg = (row: number): number => Math.abs(wrap180Deg(azimuthDeg[row] - headingsDeg[row] - forwardDeg));
  const backwards = new Uint8Array(track.length);
  const spans: TimeSpan[] = [];
  for (const [first, end] of opposedRuns(azimuthDeg, headingsDeg, forwardDeg, rows)) {
    const run = rows.subarray(first, end);
    const span = { startS: timeS[rows[first]], endS: timeS[rows[end - 1]] };
    const forward = [run[0] - 1, run[0] + 1].filter((row) => run.length === 1 && offDeg(row) < 90);
    const glitch =
      forward.length === 2 ||
      forward.some((row) => speedMps[row] + speedMps[run[0]] > GLITCH.flipMps2 * Math.abs(timeS[row] - span.startS)) ||
      (span.endS - span.startS < GLITCH.longestS && speedMps[rows[first]] > GLITCH.slowestMps);
    const ends = [first, end].map((next) => changeBetween(track, headingsDeg, rows[next - 1], rows[next]));
    const slow = median(Float64Array.from(run, (row) => speedMps[row])) <= FASTEST_REVERSE_MPS;
    const manoeuvre = slow && span.endS - span.startS <= LONGEST_MANOEUVRE_S;
    const changesGear =
      ends.some(({ azimuthFlips, stops }) => azimuthFlips || (slow && stops)) &&
      !ends.some(({ headingFlips, stops }) => headingFlips && !(manoeuvre && stops));
    if (changesGear && !glitch && median(Float64Array.from(run, offDeg)) > LEAST_MEDIAN_DEG) {
      for (const row of run) backwards[row] = 1;
      spans.push(span);
    }
  }
  return { forwardDeg, backwards, spans };
}

/** The runs of `rows`, from one index up to another, that point more than a right angle from forward. */
function opposedRuns(
  azimuthDeg: Float64Array,
  headingsDeg: Float64Array,
  forwardDeg: number,
  rows: Int32Array,
): number[][] {
  const runs: number[][] = [];
  for (let i = 0; i < rows.length; i++) {
    if (!(Math.abs(wrap180Deg(azimuthDeg[rows[i]] - headingsDeg[rows[i]] - forwardDeg)) > 90)) continue;
    const last = runs.at(-1);
    if (last?.[1] === i) last[1]++;
    else runs.push([i, i + 1]);
  }
  return runs;
}

/** Where nearly half of the epochs point the opposite way, the plain mean is lost, and that of the axis is not. */
function usualDeg(differencesDeg: Float64Array): number {
  const plain = summariseAngles(differencesDeg);
  const doubled = summariseAngles(differencesDeg.map((deg) => 2 * deg));
  if (plain.sigmaDeg <= doubled.sigmaDeg) return plain.meanDeg;
  const axisDeg = doubled.meanDeg / 2;
  const along = differencesDeg.filter((deg) => Math.abs(wrap180Deg(deg - axisDeg)) <= 90).length;
  return 2 * along >= differencesDeg.length ? axisDeg : axisDeg + 180;
}

/** `headingFlips` says that it alone does. */
function changeBetween(
  { speedMps, azimuthDeg }: Motion,
  headingsDeg: Float64Array,
  from: number | undefined,
  to: number | undefined,
): Partial<Record<'azimuthFlips' | 'headingFlips' | 'stops', boolean>> {
  if (from === undefined || to === undefined) return {};
  const [azimuthStepDeg, headingStepDeg] = [azimuthDeg, headingsDeg].map((anglesDeg) =>
    Math.abs(wrap180Deg(anglesDeg[to] - anglesDeg[from])),
  );
  return {
    azimuthFlips: azimuthStepDeg > REVERSING_DEG,
    headingFlips: headingStepDeg > REVERSING_DEG && azimuthStepDeg < 180 - REVERSING_DEG,
    stops: speedMps.subarray(from, to + 1).some((speed) => speed < STOPPED_MPS),
  };
}
