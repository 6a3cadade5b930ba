export const RAD_PER_DEG = Math.PI / 180;
export const DEG_PER_RAD = 180 / Math.PI;

/** Below this length of the mean unit vector, the angles cancel and have no mean. */
const SHORTEST_RESULTANT = 1e-9;

/** Into [0°, 360°). */
export function wrap360Deg(angleDeg: number): number {
  if (angleDeg > 0 && angleDeg < 360) return angleDeg;
  const wrappedDeg = angleDeg - 360 * Math.floor(angleDeg / 360);
  return wrappedDeg === 360 ? 0 : wrappedDeg;
}

/** Into [−180°, 180°). */
export function wrap180Deg(angleDeg: number): number {
  return angleDeg >= -180 && angleDeg < 180 ? angleDeg : wrap360Deg(angleDeg + 180) - 180;
}

/** The angle a share of the way from one angle to another, by the shorter arc. */
export function interpolateAngleDeg(fromDeg: number, toDeg: number, share: number): number {
  return wrap360Deg(fromDeg + share * wrap180Deg(toDeg - fromDeg));
}

export interface CircularSummary {
  count: number;
  /** NaN when the angles cancel, as 90° and 270° do. */
  meanDeg: number;
  /** sqrt(−2 ln R), R being the length of the mean unit vector. */
  sigmaDeg: number;
}

/** Mean and spread of the angles that are known. */
export function summariseAngles(anglesDeg: ArrayLike<number>): CircularSummary {
  let count = 0;
  let sumSin = 0;
  let sumCos = 0;
  for (let i = 0; i < anglesDeg.length; i++) {
    const angleRad = anglesDeg[i] * RAD_PER_DEG;
    if (Number.isNaN(angleRad)) continue;
    sumSin += Math.sin(angleRad);
    sumCos += Math.cos(angleRad);
    count++;
  }
  const resultant = Math.min(1, Math.hypot(sumSin, sumCos) / count);
  if (!(resultant > SHORTEST_RESULTANT)) return { count, meanDeg: Number.NaN, sigmaDeg: Number.NaN };
  return {
    count,
    meanDeg: wrap360Deg(Math.atan2(sumSin, sumCos) * DEG_PER_RAD),
    sigmaDeg: Math.sqrt(Math.abs(2 * Math.log(resultant))) * DEG_PER_RAD,
  };
}
