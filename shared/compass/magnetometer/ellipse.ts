import { evenBlocks, regress, robustWeight } from '../../math/least-squares.ts';
import { median, quantile, robustSigma } from '../../math/statistics/samples.ts';
import { headingCoverage, SECTORS, sectorOf } from '../profile/coverage.ts';
import type { Iron } from '../profile/profile.ts';
import { correctIron, fieldHeadingDeg, type LevelField } from './level-field.ts';

const REWEIGHTINGS = 8;
const JACKKNIFE_BLOCKS = 10;
const OUTLIER_SIGMAS = 3;
const SMALLEST_RESIDUAL_SCALE = 1e-4;
/** A sample this many times farther from the middle than nearly all others is a spike, and cannot start the fit. */
const SPIKE_DISTANCES = 3;
const NEARLY_ALL = 0.97;
/** A sector counts in full from this share of an even spread, so that a stray sample does not weigh like a sector. */
const FULL_SECTOR_SHARE = 0.25;

export interface Ellipse {
  iron: Iron;
  offsetSigma: number;
}

/** Each sample's heading and its relative distance from the curve. */
export function measureAgainst(field: LevelField, iron: Iron): { headingsDeg: Float64Array; residuals: Float64Array } {
  const { forward, right } = correctIron(field, iron);
  const headingsDeg = forward.map((x, i) => fieldHeadingDeg(x, right[i]));
  const residuals = forward.map((x, i) => Math.sqrt(x ** 2 + right[i] ** 2) / iron.radius - 1);
  return { headingsDeg, residuals };
}

/**
 * Fits a circle, or with `soft` an ellipse, to known samples. Outliers are weighted down, and sectors of heading are
 * weighted alike, so that a long straight road does not outweigh one circle.
 */
export function fitEllipse(field: LevelField, soft: boolean): Ellipse | null {
  // This origin and this unit keep the normal equations well conditioned.
  const middle = [median(field.forward), median(field.right)];
  const distances = field.forward.map((forward, i) => Math.hypot(forward - middle[0], field.right[i] - middle[1]));
  const unit = quantile(distances, NEARLY_ALL);
  if (!(unit > 0)) return null;
  // x² + y² = 2px + 2qy + k + u(x² − y²) + 2vxy, which is linear in its five terms.
  const [xs, ys] = [field.forward, field.right].map((part, axis) => part.map((value) => (value - middle[axis]) / unit));
  const column = (term: (x: number, y: number) => number): Float64Array => xs.map((x, i) => term(x, ys[i]));
  const squares = column((x, y) => x * x + y * y);
  const circle = [column((x) => 2 * x), column((_, y) => 2 * y), column(() => 1)];
  const ellipse = soft ? [...circle, column((x, y) => x * x - y * y), column((x, y) => 2 * x * y)] : circle;
  const blocks = evenBlocks(field.length, JACKKNIFE_BLOCKS);
  let weights: Float64Array = distances.map((distance) => (distance < SPIKE_DISTANCES * unit ? 1 : 0));
  for (let round = 0; ; round++) {
    const regression = regress(round < REWEIGHTINGS / 2 ? circle : ellipse, squares, weights, blocks);
    const iron = conicToIron(regression.solve(), middle, unit);
    if (!iron) return null;
    if (round === REWEIGHTINGS) {
      const [forward, right] = regression.uncertainties();
      return { iron, offsetSigma: unit * Math.max(forward.sigma, right.sigma) };
    }
    weights = reweigh(field, iron);
  }
}

function conicToIron([p, q, k, u = 0, v = 0]: number[], middle: number[], unit: number): Iron | null {
  // The quadratic form is [[1 − u, −v], [−v, 1 + u]], and the correction is its square root at determinant 1.
  const determinant = 1 - u * u - v * v;
  const x = ((1 + u) * p + v * q) / determinant;
  const y = (v * p + (1 - u) * q) / determinant;
  const root = Math.sqrt(determinant);
  const radius = Math.sqrt((k + p * x + q * y) / root);
  if (!(radius > 0 && Number.isFinite(radius))) return null;
  const norm = Math.sqrt((2 + 2 * root) * root);
  return {
    offsetForward: middle[0] + unit * x,
    offsetRight: middle[1] + unit * y,
    scaleForward: (1 - u + root) / norm,
    scaleRight: (1 + u + root) / norm,
    scaleCross: (0 - v) / norm,
    radius: unit * radius,
  };
}

function reweigh(field: LevelField, iron: Iron): Float64Array {
  const { headingsDeg, residuals } = measureAgainst(field, iron);
  const { sectorCounts } = headingCoverage(headingsDeg);
  const scale = OUTLIER_SIGMAS * Math.max(robustSigma(residuals), SMALLEST_RESIDUAL_SCALE);
  const fullCount = (FULL_SECTOR_SHARE * field.length) / SECTORS;
  return residuals.map((residual, i) => {
    // The conic's error grows with the square of the distance, so a far sample needs more than the usual weighting.
    const weight = robustWeight(residual, scale) ** 2;
    return weight / Math.max(sectorCounts[sectorOf(headingsDeg[i] || 0)], fullCount);
  });
}
