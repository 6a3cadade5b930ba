import type { Vector3 } from '../../math/rotations.ts';
import { firstIndexFrom, usualIntervalS } from '../../math/series/sampling.ts';
import { quantile } from '../../math/statistics/samples.ts';
import type { CompassTable } from '../../model/compass.ts';

/** A car takes about this long to pass a lorry. */
const FINEST_STEP_S = 0.5;
const MOST_CELLS = 20_000;
/** A few samples to a cell, so that one sample's noise is not taken for a disturbance. */
const SAMPLES_AVERAGED = 4;
const MEDIANS_PER_REACH = 3;

/** Even cells of time over a compass's log. */
export interface Grid {
  timeS: Float64Array;
  stepS: number;
}

export function gridOver({ timeS, length }: CompassTable): Grid {
  const durationS = timeS[length - 1] - timeS[0];
  const stepS = Math.max(FINEST_STEP_S, usualIntervalS(timeS) || 0, durationS / MOST_CELLS);
  return { stepS, timeS: new Float64Array(Math.floor(durationS / stepS) + 1 || 0).map((_, i) => timeS[0] + i * stepS) };
}

/** The mean in each cell of the three values that `read` gives of a sample. NaN in a gap. */
export function averageOver(grid: Grid, timesS: Float64Array, read: (index: number) => Vector3): Float64Array[] {
  const means = [0, 1, 2].map(() => new Float64Array(grid.timeS.length));
  for (let cell = 0, from = 0; cell < grid.timeS.length; cell++) {
    const to = firstIndexFrom(timesS, grid.timeS[cell] + grid.stepS / 2);
    const taken = Math.min(SAMPLES_AVERAGED, to - from);
    let count = 0;
    for (let part = 0; part < taken; part++) {
      const values = read(from + Math.floor(((part + 0.5) * (to - from)) / taken));
      if (Number.isNaN(values[0])) continue;
      for (let c = 0; c < 3; c++) means[c][cell] += values[c];
      count++;
    }
    for (const column of means) column[cell] /= count;
    from = to;
  }
  return means;
}

/** The median of the values within `reachS` of each cell. It is taken at a few cells, and is a straight line between. */
export function runningMedian(values: Float64Array, { stepS }: Grid, reachS: number): Float64Array {
  const reach = Math.max(MEDIANS_PER_REACH, Math.round(reachS / stepS));
  const stride = Math.floor(reach / MEDIANS_PER_REACH);
  const medians = Array.from({ length: Math.floor(values.length / stride) + 2 }, (_, i) =>
    quantile(values.subarray(Math.max(0, i * stride - reach), i * stride + reach + 1), 0.5),
  );
  return values.map((_, cell) => {
    const before = Math.floor(cell / stride);
    return medians[before] + (cell / stride - before) * (medians[before + 1] - medians[before]);
  });
}
