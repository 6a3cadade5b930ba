import { BlockedRegression, blockOf, robustWeight } from '../../math/least-squares.ts';
import { median, quantile, robustSigma } from '../../math/statistics/samples.ts';
import { headingCoverage, SECTORS, sectorOf } from '../profile/coverage.ts';
import type { Iron } from '../profile/profile.ts';
import type { LevelField } from './level-field.ts';
import { fieldHeadingDeg, removeIron } from './level-field.ts';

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
  const headingsDeg = new Float64Array(field.length);
  const residuals = new Float64Array(field.length);
  const point = { forward: 0, right: 0 };
  for (let i = 0; i < field.length; i++) {
    point.forward = field.forward[i];
    point.right = field.right[i];
    removeIron(point, iron);
    headingsDeg[i] = fieldHeadingDeg(point.forward, point.right);
    residuals[i] = Math.sqrt(point.forward ** 2 + point.right ** 2) / iron.radius - 1;
  }
  return { headingsDeg, residuals };
}

/**
 * Fits a circle, or with `soft` an ellipse, to known samples. Outliers are weighted down, and sectors of heading are
 * weighted alike, so that a long straight road does not outweigh one circle.
 */
export function fitEllipse(field: LevelField, soft: boolean): Ellipse | null {
  const middle = { forward: median(field.forward), right: median(field.right) };
  const distances = field.forward.map((forward, i) =>
    Math.hypot(forward - middle.forward, field.right[i] - middle.right),
  );
  const unit = quantile(distances, NEARLY_ALL);
  if (!(unit > 0)) return null;
  const frame = { ...middle, unit };
  let weights: Float64Array = distances.map((distance) => (distance < SPIKE_DISTANCES * unit ? 1 : 0));
  for (let round = 0; ; round++) {
    const regression = regressConic(field, frame, weights, soft && round >= REWEIGHTINGS / 2);
    const iron = conicToIron(regression.solve(), frame);
    if (!iron) return null;
    if (round < REWEIGHTINGS) weights = reweigh(field, iron);
    else {
      const [forward, right] = regression.uncertainties();
      return { iron, offsetSigma: unit * Math.max(forward.sigma, right.sigma) };
    }
  }
}

/** The origin and the scale that keep the normal equations well conditioned. */
interface Frame {
  forward: number;
  right: number;
  unit: number;
}

/** x² + y² = 2px + 2qy + k + u(x² − y²) + 2vxy, which is linear in its five terms. */
function regressConic(field: LevelField, frame: Frame, weights: Float64Array, soft: boolean): BlockedRegression {
  const regression = new BlockedRegression(soft ? 5 : 3, JACKKNIFE_BLOCKS);
  const regressors = new Float64Array(5);
  for (let i = 0; i < field.length; i++) {
    const x = (field.forward[i] - frame.forward) / frame.unit;
    const y = (field.right[i] - frame.right) / frame.unit;
    regressors[0] = 2 * x;
    regressors[1] = 2 * y;
    regressors[2] = 1;
    regressors[3] = x * x - y * y;
    regressors[4] = 2 * x * y;
    regression.add(blockOf(i, field.length, JACKKNIFE_BLOCKS), regressors, x * x + y * y, weights[i]);
  }
  return regression;
}

function conicToIron([p, q, k, u = 0, v = 0]: number[], frame: Frame): Iron | null {
  // The quadratic form is [[1 − u, −v], [−v, 1 + u]], and the correction is its square root at determinant 1.
  const determinant = 1 - u * u - v * v;
  const x = ((1 + u) * p + v * q) / determinant;
  const y = (v * p + (1 - u) * q) / determinant;
  const root = Math.sqrt(determinant);
  const radius = Math.sqrt((k + p * x + q * y) / root);
  if (!(radius > 0 && Number.isFinite(radius))) return null;
  const norm = Math.sqrt((2 + 2 * root) * root);
  return {
    offsetForward: frame.forward + frame.unit * x,
    offsetRight: frame.right + frame.unit * y,
    scaleForward: (1 - u + root) / norm,
    scaleRight: (1 + u + root) / norm,
    scaleCross: (0 - v) / norm,
    radius: frame.unit * radius,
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
