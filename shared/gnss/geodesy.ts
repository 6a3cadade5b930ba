import type { Matrix3, Vector3 } from '../math/rotations.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../math/series/angles.ts';

/** WGS 84. */
const SEMI_MAJOR_AXIS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

export interface Geodetic {
  latDeg: number;
  lonDeg: number;
  /** Above the ellipsoid. */
  heightM: number;
}

function primeVerticalRadiusM(sinLat: number): number {
  return SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
}

export function geodeticToEcef({ latDeg, lonDeg, heightM }: Geodetic): Vector3 {
  const sinLat = Math.sin(latDeg * RAD_PER_DEG);
  const radiusM = primeVerticalRadiusM(sinLat);
  const fromAxisM = (radiusM + heightM) * Math.cos(latDeg * RAD_PER_DEG);
  return [
    fromAxisM * Math.cos(lonDeg * RAD_PER_DEG),
    fromAxisM * Math.sin(lonDeg * RAD_PER_DEG),
    (radiusM * (1 - ECCENTRICITY_SQUARED) + heightM) * sinLat,
  ];
}

export function ecefToGeodetic(positionM: ArrayLike<number>): Geodetic {
  const fromAxisM = Math.sqrt(positionM[0] ** 2 + positionM[1] ** 2);
  let radiusM = SEMI_MAJOR_AXIS_M;
  let alongAxisM = positionM[2];
  // Each round gains a factor of about 150, so five reach a micrometre.
  for (let round = 0; round < 5; round++) {
    const sinLat = alongAxisM / Math.sqrt(fromAxisM ** 2 + alongAxisM ** 2) || 0;
    radiusM = primeVerticalRadiusM(sinLat);
    alongAxisM = positionM[2] + radiusM * ECCENTRICITY_SQUARED * sinLat;
  }
  return {
    latDeg: Math.atan2(alongAxisM, fromAxisM) * DEG_PER_RAD,
    lonDeg: Math.atan2(positionM[1], positionM[0]) * DEG_PER_RAD,
    heightM: Math.sqrt(fromAxisM ** 2 + alongAxisM ** 2) - radiusM,
  };
}

/** East, north and up, as unit vectors in Earth-fixed axes. */
export function localAxes(latDeg: number, lonDeg: number): Matrix3 {
  const sinLat = Math.sin(latDeg * RAD_PER_DEG);
  const cosLat = Math.cos(latDeg * RAD_PER_DEG);
  const sinLon = Math.sin(lonDeg * RAD_PER_DEG);
  const cosLon = Math.cos(lonDeg * RAD_PER_DEG);
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
}

/** The length of a degree of longitude (east) and of latitude (north) on the ellipsoid. */
export function metresPerDegree(latDeg: number): { east: number; north: number } {
  const radiusM = primeVerticalRadiusM(Math.sin(latDeg * RAD_PER_DEG));
  const meridianRadiusM = (radiusM ** 3 * (1 - ECCENTRICITY_SQUARED)) / SEMI_MAJOR_AXIS_M ** 2;
  return { east: radiusM * Math.cos(latDeg * RAD_PER_DEG) * RAD_PER_DEG, north: meridianRadiusM * RAD_PER_DEG };
}

/** The offset between two nearby places, also across the antimeridian. */
export function horizontalOffsetM(
  from: Pick<Geodetic, 'latDeg' | 'lonDeg'>,
  to: Pick<Geodetic, 'latDeg' | 'lonDeg'>,
): { eastM: number; northM: number } {
  const scale = metresPerDegree((from.latDeg + to.latDeg) / 2);
  return { eastM: wrap180Deg(to.lonDeg - from.lonDeg) * scale.east, northM: (to.latDeg - from.latDeg) * scale.north };
}
