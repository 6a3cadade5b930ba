/** No source is better than this, whatever it says. */
export const LEAST_VARIANCE_M2PS2 = 1e-6;

/** Horizontal, in m/s and m²/s². */
export interface Velocity {
  east: number;
  north: number;
  varianceEast: number;
  varianceNorth: number;
  covariance: number;
}

export function scaleCovariance(velocity: Velocity, factor: number): Velocity {
  const { east, north, varianceEast, varianceNorth, covariance } = velocity;
  return {
    east,
    north,
    varianceEast: factor * varianceEast,
    varianceNorth: factor * varianceNorth,
    covariance: factor * covariance,
  };
}

/** Along an axis, and across it to the right. */
export function resolve(
  { east, north, varianceEast, varianceNorth, covariance }: Velocity,
  axisRad: number,
): { along: number; alongVariance: number; across: number; acrossVariance: number } {
  const sin = Math.sin(axisRad);
  const cos = Math.cos(axisRad);
  const alongVariance = sin * sin * varianceEast + cos * cos * varianceNorth + 2 * sin * cos * covariance;
  return {
    along: east * sin + north * cos,
    alongVariance: Math.max(alongVariance, LEAST_VARIANCE_M2PS2),
    across: east * cos - north * sin,
    acrossVariance: Math.max(varianceEast + varianceNorth - alongVariance, LEAST_VARIANCE_M2PS2),
  };
}
