import { BlockedRegression, robustWeight } from '../../math/least-squares.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../../math/series/angles.ts';
import { mean, robustSigma, spreadIndices } from '../../math/statistics/samples.ts';
import { harmonics } from '../profile/deviation.ts';
import { type Grid, runningMedian } from './compass-grid.ts';

/** A gyro holds a heading to well under a degree for this long each way, and few disturbances last as long. */
const REACH_S = 45;
/** Changes are taken over about a corner. */
const CHANGE_S = 8;
const MOST_CHANGES_FITTED = 2000;
const REWEIGHTINGS = 3;
/** Holds at zero what a straight road does not determine: the weight of one change in ten thousand. */
const PRIOR_SHARE = 1e-4;

/** The field's direction as a heading gives it: `along` is its cosine and `across` its sine, times any strength. */
export interface Pointing {
  along: Float64Array;
  across: Float64Array;
}

/**
 * How far the heading swings from the gyro's angle in each cell. Iron, deviation and lag are first fitted to the gyro,
 * so that no turn is taken for a disturbance. The GNSS has no part in it.
 */
export function swingsDeg(grid: Grid, pointing: Pointing, turnedDeg: Float64Array, isField: boolean): Float64Array {
  const gap = Math.max(1, Math.round(CHANGE_S / grid.stepS));
  const rows = spreadIndices(turnedDeg.length - gap, MOST_CHANGES_FITTED);
  const [straight, mirrored] = [turnedDeg, turnedDeg.map((deg) => -deg)].map((gyroDeg) => {
    const [along, across] = isField ? hardIron(pointing, gyroDeg, rows, gap) : [0, 0];
    const offsetsDeg = gyroDeg.map(
      (deg, cell) => Math.atan2(pointing.across[cell] - across, pointing.along[cell] - along) * DEG_PER_RAD - deg,
    );
    const changeDeg = mean(Array.from(rows, (row) => Math.abs(wrap180Deg(offsetsDeg[row + gap] - offsetsDeg[row]))));
    return { gyroDeg, offsetsDeg, changeDeg };
  });
  const { gyroDeg, offsetsDeg } = mirrored.changeDeg < straight.changeDeg ? mirrored : straight;
  return unexplainedDeg(grid, unwrapped(offsetsDeg), gyroDeg, rows, gap);
}

/** What deviation, lag and the gyro's slow drift leave of the heading's offset from the gyro. */
function unexplainedDeg(
  grid: Grid,
  offsetsDeg: Float64Array,
  turnedDeg: Float64Array,
  rows: Int32Array,
  gap: number,
): Float64Array {
  const directionDeg = runningMedian(offsetsDeg, grid, REACH_S).map((deg, cell) => deg + turnedDeg[cell]);
  const columns = [
    ...harmonics(directionDeg),
    turnedDeg.map((_, cell) => wrap180Deg(turnedDeg[cell + 1] - turnedDeg[cell - 1]) / (2 * grid.stepS) || 0),
  ];
  const changes = Array.from(rows, (row) => ({
    regressors: Float64Array.from(columns, (column) => column[row + gap] - column[row]),
    value: wrap180Deg(offsetsDeg[row + gap] - offsetsDeg[row]),
  }));
  const terms = fitRobustly(changes, columns.length);
  const leftDeg = offsetsDeg.map((deg, cell) => terms.reduce((left, term, c) => left - term * columns[c][cell], deg));
  return runningMedian(leftDeg, grid, REACH_S).map((usualDeg, cell) => wrap180Deg(leftDeg[cell] - usualDeg));
}

/** About its centre b, the field turns as the gyro does: z₂ − b = R (z₁ − b), which is linear in b. */
function hardIron({ along, across }: Pointing, gyroDeg: Float64Array, rows: Int32Array, gap: number): number[] {
  const equations = Array.from(rows).flatMap((row) => {
    const turnRad = (gyroDeg[row + gap] - gyroDeg[row]) * RAD_PER_DEG;
    const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
    return [
      { regressors: Float64Array.of(1 - cos, sin), value: along[row + gap] - cos * along[row] + sin * across[row] },
      { regressors: Float64Array.of(-sin, 1 - cos), value: across[row + gap] - sin * along[row] - cos * across[row] },
    ];
  });
  return fitRobustly(equations, 2);
}

function fitRobustly(all: { regressors: Float64Array; value: number }[], count: number): number[] {
  const equations = all.filter(({ regressors, value }) => !Number.isNaN(value + regressors[0]));
  let terms = new Array<number>(count).fill(0);
  let errors = new Float64Array(equations.length);
  for (let round = 0; round <= REWEIGHTINGS; round++) {
    const regression = new BlockedRegression(count, 1, new Array(count).fill(PRIOR_SHARE));
    const scale = 3 * robustSigma(errors) || 1;
    equations.forEach(({ regressors, value }, i) => {
      regression.add(0, regressors, value, robustWeight(errors[i], scale));
    });
    terms = regression.solve().map((term) => term || 0);
    errors = Float64Array.from(equations, ({ regressors, value }) =>
      terms.reduce((left, term, c) => left - term * regressors[c], value),
    );
  }
  return terms;
}

function unwrapped(anglesDeg: Float64Array): Float64Array {
  let lastDeg = 0;
  return anglesDeg.map((deg) => {
    const nextDeg = lastDeg + wrap180Deg(deg - lastDeg);
    if (!Number.isNaN(nextDeg)) lastDeg = nextDeg;
    return nextDeg;
  });
}
