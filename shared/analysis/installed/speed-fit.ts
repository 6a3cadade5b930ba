import { REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import { BlockedRegression } from '../../math/least-squares.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { type Interval, intervalAround, type Uncertainty } from '../../math/statistics/interval.ts';
import { quantile, thinned } from '../../math/statistics/samples.ts';
import type { SpeedFit } from '../types/analysis.ts';
import type { Pairs } from './bands.ts';

const FEWEST_PAIRS = 30;
/** Between the slowest and the fastest tenth. With less, the two terms look alike. */
const LEAST_SPEED_RATIO = 1.6;
const MOST_SPEEDS_EXAMINED = 4096;
const JACKKNIFE_BLOCKS = 12;
const REWEIGHTINGS = 8;
/** Pairs are pooled by the root of their speed, so that reweighting need not visit each again. */
const CELLS_PER_ROOT_MPS = 16;
const CELLS_PER_BLOCK = 160;

/** Pairs of like speed from one block of time, with their mean (180/π)²/v² and mean squared difference. */
interface Cell {
  block: number;
  count: number;
  slowness: number;
  varianceDeg2: number;
}

/** Fits σΔ² = σ₀² + σv²/v². Reversing is left out, as it is no noise. Null when the speeds are too alike. */
export function fitSpeed(pairs: Pairs): SpeedFit | null {
  const speedsMps = thinned(pairs.speedMps, MOST_SPEEDS_EXAMINED);
  if (pairs.length < FEWEST_PAIRS || quantile(speedsMps, 0.9) < LEAST_SPEED_RATIO * quantile(speedsMps, 0.1))
    return null;
  const cells = poolCells(pairs);
  // A squared error scatters in proportion to its own mean, so the weights follow the fit.
  let regression = regress(cells, 1, (quantile(speedsMps, 0.5) / DEG_PER_RAD) ** 2);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const [floor, slope] = regression.solve().map((term) => Math.max(term, 0));
    if (!(floor + slope > 0)) return null;
    regression = regress(cells, floor, slope);
  }
  const [floor, slope] = regression.solve();
  const [floorUncertainty, slopeUncertainty] = regression.uncertainties();
  const sigmaCompassDeg = Math.sqrt(Math.max(floor, 0));
  const sigmaVelocityMps = Math.sqrt(Math.max(slope, 0));
  return {
    sigmaCompassDeg,
    sigmaCompassIntervalDeg: rootInterval(floor, floorUncertainty),
    sigmaVelocityMps,
    sigmaVelocityIntervalMps: rootInterval(slope, slopeUncertainty),
    crossoverMps: (sigmaVelocityMps * DEG_PER_RAD) / sigmaCompassDeg,
  };
}

function poolCells({ length, speedMps, differenceDeg }: Pairs): Cell[] {
  const [counts, slownesses, squares] = [0, 1, 2].map(() => new Float64Array(JACKKNIFE_BLOCKS * CELLS_PER_BLOCK));
  const blocksPerPair = JACKKNIFE_BLOCKS / length;
  for (let i = 0; i < length; i++) {
    if (!(Math.abs(differenceDeg[i]) <= REVERSING_DEG)) continue;
    const bySpeed = Math.min(CELLS_PER_BLOCK - 1, (CELLS_PER_ROOT_MPS * Math.sqrt(speedMps[i])) | 0);
    const cell = ((i * blocksPerPair) | 0) * CELLS_PER_BLOCK + bySpeed;
    counts[cell]++;
    slownesses[cell] += (DEG_PER_RAD * DEG_PER_RAD) / (speedMps[i] * speedMps[i]);
    squares[cell] += differenceDeg[i] * differenceDeg[i];
  }
  return Array.from(counts, (count, cell) => ({
    block: Math.floor(cell / CELLS_PER_BLOCK),
    count,
    slowness: slownesses[cell] / count,
    varianceDeg2: squares[cell] / count,
  })).filter(({ count }) => count > 0);
}

function regress(cells: Cell[], floor: number, slope: number): BlockedRegression {
  const regression = new BlockedRegression(2, JACKKNIFE_BLOCKS);
  for (const { block, count, slowness, varianceDeg2 } of cells) {
    regression.add(block, Float64Array.of(1, slowness), varianceDeg2, count / (floor + slope * slowness) ** 2);
  }
  return regression;
}

/** A negative variance is chance, and must not pull the upper end down with it. */
function rootInterval(variance: number, uncertainty: Uncertainty): Interval {
  const centre = Math.max(variance, 0);
  const { low, high } = intervalAround(centre, uncertainty);
  // A variance that came out low has a low error too, so its interval must reach further up than down.
  const reach = high - centre;
  const skewed = high + (reach / 2) * (reach < centre ? reach / centre : 1);
  return { low: Math.sqrt(Math.max(low, 0)), high: Math.sqrt(skewed) };
}
