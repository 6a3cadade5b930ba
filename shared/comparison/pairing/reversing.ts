import { summariseAngles, wrap180Deg } from '../../series/angles.ts';
import type { TimeSpan } from '../../series/sampling.ts';
import type { Table } from '../../series/table.ts';
import { median } from '../../statistics/quantile.ts';
import { thinned } from '../../statistics/thinning.ts';

/** A change of direction this large is no turn. */
export const REVERSING_DEG = 120;
/** In reverse the difference stays near 180°. That of an erratic compass only passes by. */
const LEAST_MEDIAN_DEG = 150;
const STOPPED_MPS = 1;
/** No vehicle reverses for a moment at speed: that is a receiver's outlier, and stays in its figures. */
const GLITCH = { longestS: 1.5, slowestMps: 5 };
const MOST_EPOCHS_EXAMINED = 4096;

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
 * azimuth. A dead or mirrored compass also comes to point the opposite way, but by degrees, and is not excused.
 */
export function findReversals(track: Motion, headingsDeg: Float64Array, rows: Int32Array): Reversals {
  const { timeS, speedMps, azimuthDeg } = track;
  const forwardDeg = usualDeg(
    Float64Array.from(thinned(rows, MOST_EPOCHS_EXAMINED), (i) => azimuthDeg[i] - headingsDeg[i]),
  );
  const offDeg = (row: number): number => Math.abs(wrap180Deg(azimuthDeg[row] - headingsDeg[row] - forwardDeg));
  const backwards = new Uint8Array(track.length);
  const spans: TimeSpan[] = [];
  for (let first = 0; first < rows.length; first++) {
    if (!(offDeg(rows[first]) > 90)) continue;
    let end = first + 1;
    while (end < rows.length && offDeg(rows[end]) > 90) end++;
    const run = rows.subarray(first, end);
    const span = { startS: timeS[rows[first]], endS: timeS[rows[end - 1]] };
    const glitch = span.endS - span.startS < GLITCH.longestS && speedMps[rows[first]] > GLITCH.slowestMps;
    const changesGear =
      mayChangeGear(track, rows[first - 1], rows[first]) || mayChangeGear(track, rows[end - 1], rows[end]);
    if (changesGear && !glitch && median(Float64Array.from(run, offDeg)) > LEAST_MEDIAN_DEG) {
      for (const row of run) backwards[row] = 1;
      spans.push(span);
    }
    first = end;
  }
  return { forwardDeg, backwards, spans };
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

function mayChangeGear({ speedMps, azimuthDeg }: Motion, from: number | undefined, to: number | undefined): boolean {
  if (from === undefined || to === undefined) return false;
  if (Math.abs(wrap180Deg(azimuthDeg[to] - azimuthDeg[from])) > REVERSING_DEG) return true;
  return speedMps.subarray(from, to + 1).some((speed) => speed < STOPPED_MPS);
}
