import type { Estimate, HeldOutFit } from '../math/least-squares.ts';
import { estimateFrom, regress, residualsOf, robustWeight, timeBlocks } from '../math/least-squares.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../math/series/angles.ts';
import type { Table } from '../math/series/table.ts';
import { blockMeans, clamp, mean, robustSigma, rootMeanSquare } from '../math/statistics/samples.ts';

/** The velocity of the water, or of the air, over the ground. */
export interface Current {
  eastMps: number;
  northMps: number;
}

type Velocities = Table<'timeS' | 'speedMps' | 'azimuthDeg'>;
type Columns = Float64Array[];

/** What the velocities over the ground say of the current, with no help from a compass. */
export interface CurrentFit {
  /** The mean over the drive. Null unless the velocities lie on a circle about it. */
  mean: Current | null;
  /** Its RMS over the drive. */
  speedMps: Estimate;
  /** It turns or slackens during the drive. */
  changes: boolean;
  /** The circle is too regular to be the doing of a throttle, a sail or a paddle wheel. */
  plain: boolean;
  /** How much current may be left, each way, beyond `mean`. Infinite when too few directions were driven. */
  unknownMps: number;
  /** The slow scatter along the track. Gusts have as much across it, and a throttle that varies has none. */
  gustMps: number;
  /** The course through the water. */
  courseDeg(velocities: Velocities): Float64Array;
}

const ROUNDS = 4;
/** The variance of the direction of travel along its narrowest axis. A full circle has 0.5, and a half 0.09. */
const LEAST_SPREAD = 0.05;
/** What a current must leave of the speed's variance, on held-out stretches. A throttle is not so regular by chance. */
const SHARE_LEFT = { shown: 0.3, plain: 0.15, perDegree: 0.75 };
const SHORTEST_GUST_S = 6;

/**
 * At a steady or logged speed through the water, the speed over ground is that speed plus the current's component along
 * the track. The current may be a polynomial in time, of the degree that predicts best. `waterMps` is for each epoch.
 */
export function fitCurrent(velocities: Velocities, waterMps: Float64Array | null): CurrentFit {
  const { timeS, azimuthDeg, length } = velocities;
  const spreads = [0, 45, 90, 135].map((axisDeg) => {
    const along = azimuthDeg.map((deg) => Math.cos((deg - axisDeg) * RAD_PER_DEG));
    return rootMeanSquare(along) ** 2 - mean(along) ** 2;
  });
  const allRound = Math.min(...spreads) > LEAST_SPREAD;
  const shapesAt = (timesS: Float64Array, count: number): Columns => {
    const time = timesS.map((atS) => clamp((2 * (atS - timeS[0])) / (timeS[length - 1] - timeS[0]) - 1, -1, 1));
    return LEGENDRE.slice(0, count).map((polynomial) => time.map(polynomial));
  };
  const [ground, blocks] = [overGround(velocities), timeBlocks(timeS)];
  const [ones, ...changing] = shapesAt(timeS, LEGENDRE.length);
  const fitWith = (count: number): Circle =>
    fitCircle(ground, [ones, ...changing].slice(0, count), waterMps ? [ones, waterMps] : [ones], blocks);
  const steady = fitWith(allRound ? 1 : 0);
  let best = steady;
  for (let count = 2; allRound && count <= LEGENDRE.length; count++) {
    const next = fitWith(count);
    if (next.lossMps2 < SHARE_LEFT.perDegree ** (count - best.shapes) * best.lossMps2) best = next;
  }
  const shareLeft = best.shareLeft();
  const shown = shareLeft < SHARE_LEFT.shown;
  const { fit, shapes, residualsMps } = shown ? best : steady;
  const [east, north] = [0, 1].map((axis) => estimateFrom(fit, (all) => all[axis]));
  const reachMps = Math.max(east.interval.high - east.value, north.interval.high - north.value);
  const gusts = Math.min(length, Math.ceil((timeS[length - 1] - timeS[0]) / SHORTEST_GUST_S));
  return {
    mean: shown ? { eastMps: east.value, northMps: north.value } : null,
    speedMps: estimateFrom(fit, (all) =>
      Math.hypot(...all.slice(0, 2 * shapes).map((mps, i) => mps / Math.sqrt(2 * Math.floor(i / 2) + 1))),
    ),
    changes: shapes > 1,
    plain: shareLeft < SHARE_LEFT.plain,
    unknownMps: allRound ? reachMps + (shown ? 0 : Math.hypot(east.value, north.value)) : Number.POSITIVE_INFINITY,
    gustMps: robustSigma(blockMeans(residualsMps, gusts)),
    courseDeg(some) {
      const [eastMps, northMps] = throughWater(overGround(some), shapesAt(some.timeS, shapes), fit.coefficients);
      return eastMps.map((mps, i) => wrap360Deg(Math.atan2(mps, northMps[i]) * DEG_PER_RAD));
    },
  };
}

const LEGENDRE: ((x: number) => number)[] = [
  () => 1,
  (x) => x,
  (x) => 1.5 * x * x - 0.5,
  (x) => (2.5 * x * x - 1.5) * x,
];

interface Circle {
  /** The coefficients are east and north for each shape in time, and then those of the speed through the water. */
  fit: HeldOutFit;
  shapes: number;
  residualsMps: Float64Array;
  lossMps2: number;
  /** Of the held-out loss with no current. */
  shareLeft(): number;
}

function fitCircle(ground: Columns, shapes: Columns, ofSpeed: Columns, blocks: Float64Array): Circle {
  const columns = [...shapes.flatMap((shape) => [shape.slice(), shape.slice()]), ...ofSpeed];
  const [alongMps, weights] = [blocks.slice(), ofSpeed[0].slice()];
  let coefficients = columns.map(() => 0);
  for (let round = 1; ; round++) {
    projectOnBow(throughWater(ground, shapes, coefficients), ground, shapes, [alongMps, ...columns]);
    const regression = regress(columns, alongMps, weights, blocks, new Array(columns.length).fill(1e-8));
    coefficients = regression.solve();
    const residualsMps = residualsOf(columns, alongMps, coefficients);
    if (round === ROUNDS) {
      const fit = regression.heldOut();
      const shareLeft = (): number => fit.loss / regression.heldOut([...columns.keys()].slice(2 * shapes.length)).loss;
      return { fit, shapes: shapes.length, residualsMps, lossMps2: fit.loss / mean(weights), shareLeft };
    }
    // Getting under way, and slowing for a turn, are no part of the circle.
    const usualMps = 3 * robustSigma(residualsMps) || 1;
    for (let i = 0; i < weights.length; i++) weights[i] = robustWeight(residualsMps[i], usualMps);
  }
}

/** Fills in the velocity along the bow, and then what a current of each shape, east and north, adds to that. */
function projectOnBow([east, north]: Columns, ground: Columns, shapes: Columns, into: Columns): void {
  for (let i = 0; i < east.length; i++) {
    const perMps = 1 / Math.sqrt(east[i] * east[i] + north[i] * north[i]);
    into[0][i] = perMps * (east[i] * ground[0][i] + north[i] * ground[1][i]);
    for (let k = 0; k < shapes.length; k++) {
      into[2 * k + 1][i] = perMps * east[i] * shapes[k][i];
      into[2 * k + 2][i] = perMps * north[i] * shapes[k][i];
    }
  }
}

/** East and north. */
function overGround({ speedMps, azimuthDeg }: Velocities): Columns {
  return [Math.sin, Math.cos].map((wave) => azimuthDeg.map((deg, i) => speedMps[i] * wave(deg * RAD_PER_DEG)));
}

function throughWater(ground: Columns, shapes: Columns, coefficients: number[]): Columns {
  const currents = [0, 1].map((axis) => coefficients.filter((_, i) => i % 2 === axis));
  return ground.map((part, axis) => residualsOf(shapes, part, currents[axis]));
}
