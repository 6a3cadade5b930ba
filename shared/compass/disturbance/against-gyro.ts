import { type Equation, regressRobustly, residualsOf } from '../../math/least-squares.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../../math/series/angles.ts';
import { mean, SIGMAS_PER_MEDIAN_SIZE, spreadIndices } from '../../math/statistics/samples.ts';
import type { LevelField } from '../magnetometer/level-field.ts';
import { harmonics } from '../profile/deviation.ts';
import { type Grid, runningMedian } from './compass-grid.ts';

/** A gyro holds a heading to well under a degree for this long each way, and few disturbances last as long. */
const REACH_S = 45;
/** Changes are taken over about a corner. */
const CHANGE_S = 8;
const MOST_CHANGES_FITTED = 2000;
/** The ridge holds at zero what a straight road does not determine: the weight of one change in ten thousand. */
const FIT = { outlierMedians: 3 * SIGMAS_PER_MEDIAN_SIZE, ridge: 1e-4 };

/**
 * How far the heading swings from the gyro's angle in each cell. Iron, deviation and lag are first fitted to the gyro,
 * so that no turn is taken for a disturbance. The GNSS has no part in it.
 */
export function swingsDeg(grid: Grid, field: LevelField, turnedDeg: Float64Array, hasIron: boolean): Float64Array {
  const gap = Math.max(1, Math.round(CHANGE_S / grid.stepS));
  const changes = Array.from(spreadIndices(turnedDeg.length - gap, MOST_CHANGES_FITTED), (i): Change => [i, i + gap]);
  const [straight, mirrored] = [turnedDeg, turnedDeg.map((deg) => -deg)].map((gyroDeg) => {
    const [forward, right] = hasIron ? hardIron(field, gyroDeg, changes) : [0, 0];
    const offsetsDeg = gyroDeg.map(
      (deg, cell) => Math.atan2(right - field.right[cell], field.forward[cell] - forward) * DEG_PER_RAD - deg,
    );
    const changeDeg = mean(changes.map(([from, to]) => Math.abs(wrap180Deg(offsetsDeg[to] - offsetsDeg[from]))));
    return { gyroDeg, offsetsDeg: unwrapped(offsetsDeg), changeDeg };
  });
  const { gyroDeg, offsetsDeg } = mirrored.changeDeg < straight.changeDeg ? mirrored : straight;
  // Deviation, lag and the gyro's slow drift are then taken out of the heading's offset from the gyro.
  const directionDeg = runningMedian(offsetsDeg, grid, REACH_S).map((deg, cell) => deg + gyroDeg[cell]);
  const columns = [
    ...harmonics(directionDeg),
    gyroDeg.map((_, cell) => wrap180Deg(gyroDeg[cell + 1] - gyroDeg[cell - 1]) / (2 * grid.stepS) || 0),
  ];
  const equations = changes.map(
    ([from, to]): Equation => [
      wrap180Deg(offsetsDeg[to] - offsetsDeg[from]),
      ...columns.map((column) => column[to] - column[from]),
    ],
  );
  const leftDeg = residualsOf(columns, offsetsDeg, fitted(equations, columns.length));
  return runningMedian(leftDeg, grid, REACH_S).map((usualDeg, cell) => wrap180Deg(leftDeg[cell] - usualDeg));
}

/** The cells at the two ends of a change. */
type Change = [from: number, to: number];

/** About its centre b, the field turns as the gyro does: z₂ − b = R (z₁ − b), which is linear in b. */
function hardIron({ forward, right }: LevelField, gyroDeg: Float64Array, changes: Change[]): number[] {
  const equations = changes.flatMap(([from, to]): Equation[] => {
    const turnRad = (gyroDeg[from] - gyroDeg[to]) * RAD_PER_DEG;
    const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
    return [
      [forward[to] - cos * forward[from] + sin * right[from], 1 - cos, sin],
      [right[to] - sin * forward[from] - cos * right[from], -sin, 1 - cos],
    ];
  });
  return fitted(equations, 2);
}

function fitted(equations: Equation[], terms: number): number[] {
  return regressRobustly(equations, { ...FIT, terms })
    .solve()
    .map((term) => term || 0);
}

function unwrapped(anglesDeg: Float64Array): Float64Array {
  let lastDeg = 0;
  return anglesDeg.map((deg) => {
    const nextDeg = lastDeg + wrap180Deg(deg - lastDeg);
    if (!Number.isNaN(nextDeg)) lastDeg = nextDeg;
    return nextDeg;
  });
}
