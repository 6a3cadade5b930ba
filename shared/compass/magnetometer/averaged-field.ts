import { longestStepS } from '../../math/series/sampling.ts';
import { unknownColumn } from '../../math/series/table.ts';
import type { Compass } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { levelReader } from './level-field.ts';

/** The axes of an averaged field, which is level. */
export const LEVEL_AXES: SensorAxes = { forward: '+x', down: '+z' };

/** A span is made of twice this many bins, and a mean is given at the edge of each. */
const BINS_EACH_SIDE = 2;

type Point = [timeS: number, x: number, y: number];

/** Samples with no gap between them. The integrals are from the first, up to the last and up to each bin's edge. */
interface Run {
  first: Point;
  last: Point;
  sums: [x: number, y: number];
  edges: [x: number[], y: number[]];
}

/**
 * The levelled field as its mean over `spanS` around each instant, with straight lines between the samples. Near a gap
 * the span shrinks on both sides, since a one-sided mean would be late. Iron is linear, and may be removed afterwards.
 */
export function averagedField(compass: Compass, axes: SensorAxes, useAttitude: boolean, spanS: number): Compass {
  const { samples, source, breaksS = [] } = compass;
  const levelAt = levelReader(samples, axes, useAttitude);
  const [longestS, binS] = [longestStepS(samples.timeS), spanS / (2 * BINS_EACH_SIDE)];
  const runs: Run[] = [];
  for (let i = 0, nextBreak = 0; i < samples.length; i++) {
    const { forward, right } = levelAt(i);
    // A sensor that reads zero has no heading.
    if (Number.isNaN(forward + right) || (forward === 0 && right === 0)) continue;
    const point: Point = [samples.timeS[i], forward, right];
    let run = runs.at(-1);
    for (; breaksS[nextBreak] <= point[0]; nextBreak++) run = undefined;
    if (run && point[0] - run.last[0] <= longestS) extend(run, point, binS);
    else runs.push({ first: point, last: point, sums: [0, 0], edges: [[0], [0]] });
  }
  const [timeS, fieldX, fieldY] = [0, 1, 2].map((column) => meansOf(runs, column, binS));
  const unknown = unknownColumn(timeS.length);
  const rest = { headingDeg: unknown, fieldZ: unknown, downX: unknown, downY: unknown, downZ: unknown };
  const startsS = runs.slice(1).map(({ first }) => first[0]);
  return { source, samples: { length: timeS.length, timeS, fieldX, fieldY, ...rest }, breaksS: startsS };
}

function extend(run: Run, next: Point, binS: number): void {
  const { first, last, sums, edges } = run;
  const stepS = next[0] - last[0];
  for (let axis = 0; axis < 2; axis++) {
    const value = last[axis + 1];
    const change = next[axis + 1] - value;
    for (let edge = edges[axis].length; first[0] + edge * binS <= next[0]; edge++) {
      const sinceS = first[0] + edge * binS - last[0];
      edges[axis].push(sums[axis] + sinceS * (value + (change * sinceS) / (2 * stepS)));
    }
    sums[axis] += stepS * (value + change / 2);
  }
  run.last = next;
}

/** One column of the points: each run's two ends as they are, and between them a mean at each edge. */
function meansOf(runs: Run[], column: number, binS: number): Float64Array {
  const values: number[] = [];
  for (const { first, last, edges } of runs) {
    const [sums, bins] = [edges[column - 1], edges[0].length - 1];
    values.push(first[column]);
    for (let edge = 1; edge < bins; edge++) {
      const reach = Math.min(BINS_EACH_SIDE, edge, bins - edge);
      values.push(sums ? (sums[edge + reach] - sums[edge - reach]) / (2 * reach * binS) : first[0] + edge * binS);
    }
    if (last[0] > first[0]) values.push(last[column]);
  }
  return new Float64Array(values);
}
