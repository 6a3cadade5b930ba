import { apply, rotationFromVector } from '../math/rotations.ts';
import { RAD_PER_DEG } from '../math/series/angles.ts';
import { SPEED_OF_LIGHT_MPS } from './carrier.ts';
import { BEIDOU_LAG_S, type KeplerEphemeris, type SatelliteState } from './ephemeris.ts';
import { addSeconds, secondsBetween } from './time.ts';

export const EARTH_ROTATION_RADPS = 7.2921151467e-5;

/** Each system fits its orbits with constants of its own. */
const GPS = { gravityM3ps2: 3.986005e14, rotationRadps: EARTH_ROTATION_RADPS, lagS: 0 };
const GALILEO = { gravityM3ps2: 3.986004418e14, rotationRadps: EARTH_ROTATION_RADPS, lagS: 0 };
const BEIDOU = { gravityM3ps2: 3.986004418e14, rotationRadps: 7.292115e-5, lagS: BEIDOU_LAG_S };

/** BeiDou gives geostationary orbits in a tilted frame, where their node is well defined. */
const UNTILT = rotationFromVector([5 * RAD_PER_DEG, 0, 0]);
/** Newton's method reaches machine precision in this many steps up to an eccentricity of 0.3. */
const KEPLER_STEPS = 5;

type Motion = Pick<SatelliteState, 'positionM' | 'velocityMps'>;

/** IS-GPS-200, table 20-IV and section 20.3.3.3.3.1, with their derivatives. */
export function keplerState(ephemeris: KeplerEphemeris, sinceToeS: number): SatelliteState {
  const { satellite, eccentricity, sqrtSemiMajorAxisSqrtM: sqrtAxis } = ephemeris;
  const system = orbitConstants(satellite);
  const meanMotionRadps = Math.sqrt(system.gravityM3ps2) / sqrtAxis ** 3 + ephemeris.meanMotionCorrectionRadps;
  const gainedRadps = (ephemeris.meanMotionRateRadps2 ?? 0) * sinceToeS;
  const meanAnomalyRad = ephemeris.meanAnomalyRad + (meanMotionRadps + gainedRadps / 2) * sinceToeS;
  const anomalyRad = eccentricAnomalyRad(meanAnomalyRad, eccentricity);
  const anomalyRateRadps = (meanMotionRadps + gainedRadps) / (1 - eccentricity * Math.cos(anomalyRad));

  const nodeRad =
    ephemeris.ascendingNodeRad +
    ephemeris.ascendingNodeRateRadps * sinceToeS -
    system.rotationRadps * addSeconds(ephemeris.toe, -system.lagS).towS;
  const fromNode = motionFromNode(ephemeris, sinceToeS, anomalyRad, anomalyRateRadps);
  const inertial = turn(fromNode, nodeRad, ephemeris.ascendingNodeRateRadps);
  const level = isGeostationaryBeidou(satellite) ? untilt(inertial) : inertial;
  const { positionM, velocityMps } = turn(level, -system.rotationRadps * sinceToeS, -system.rotationRadps);

  const sinceTocS = sinceToeS + secondsBetween(ephemeris.toc, ephemeris.toe);
  const relativityS = (-2 * Math.sqrt(system.gravityM3ps2) * eccentricity * sqrtAxis) / SPEED_OF_LIGHT_MPS ** 2;
  const { clockBiasS, clockDriftSps, clockDriftRateSps2 } = ephemeris;
  return {
    positionM,
    velocityMps,
    clockBiasS:
      clockBiasS + (clockDriftSps + clockDriftRateSps2 * sinceTocS) * sinceTocS + relativityS * Math.sin(anomalyRad),
    clockDriftSps:
      clockDriftSps + 2 * clockDriftRateSps2 * sinceTocS + relativityS * Math.cos(anomalyRad) * anomalyRateRadps,
  };
}

export function orbitConstants(satellite: string): { gravityM3ps2: number; rotationRadps: number; lagS: number } {
  return satellite[0] === 'C' ? BEIDOU : satellite[0] === 'E' ? GALILEO : GPS;
}

export function isGeostationaryBeidou(satellite: string): boolean {
  const number = Number(satellite.slice(1));
  return satellite[0] === 'C' && (number <= 5 || number >= 59);
}

function eccentricAnomalyRad(meanAnomalyRad: number, eccentricity: number): number {
  let anomalyRad = meanAnomalyRad;
  for (let step = 0; step < KEPLER_STEPS; step++) {
    anomalyRad -=
      (anomalyRad - eccentricity * Math.sin(anomalyRad) - meanAnomalyRad) / (1 - eccentricity * Math.cos(anomalyRad));
  }
  return anomalyRad;
}

/** In equatorial axes whose x points at the ascending node. */
function motionFromNode(orbit: KeplerEphemeris, sinceToeS: number, anomalyRad: number, anomalyRadps: number): Motion {
  const { eccentricity, cucRad, cusRad, crcM, crsM, cicRad, cisRad } = orbit;
  const axisMps = orbit.semiMajorAxisRateMps ?? 0;
  const axisM = orbit.sqrtSemiMajorAxisSqrtM ** 2 + axisMps * sinceToeS;
  const roundness = Math.sqrt(1 - eccentricity ** 2);
  const nearness = 1 - eccentricity * Math.cos(anomalyRad);
  const plainRad = Math.atan2(roundness * Math.sin(anomalyRad), Math.cos(anomalyRad) - eccentricity) + orbit.perigeeRad;
  const plainRadps = (anomalyRadps * roundness) / nearness;
  const sin2 = Math.sin(2 * plainRad);
  const cos2 = Math.cos(2 * plainRad);

  const latitudeRad = plainRad + cusRad * sin2 + cucRad * cos2;
  const latitudeRadps = plainRadps * (1 + 2 * (cusRad * cos2 - cucRad * sin2));
  const radiusM = axisM * nearness + crsM * sin2 + crcM * cos2;
  const radiusMps =
    axisMps * nearness +
    axisM * eccentricity * Math.sin(anomalyRad) * anomalyRadps +
    2 * plainRadps * (crsM * cos2 - crcM * sin2);
  const tiltRad = orbit.inclinationRad + orbit.inclinationRateRadps * sinceToeS + cisRad * sin2 + cicRad * cos2;
  const tiltRadps = orbit.inclinationRateRadps + 2 * plainRadps * (cisRad * cos2 - cicRad * sin2);

  const xM = radiusM * Math.cos(latitudeRad);
  const yM = radiusM * Math.sin(latitudeRad);
  const xMps = radiusMps * Math.cos(latitudeRad) - yM * latitudeRadps;
  const yMps = radiusMps * Math.sin(latitudeRad) + xM * latitudeRadps;
  const sin = Math.sin(tiltRad);
  const cos = Math.cos(tiltRad);
  return {
    positionM: [xM, yM * cos, yM * sin],
    velocityMps: [xMps, yMps * cos - yM * sin * tiltRadps, yMps * sin + yM * cos * tiltRadps],
  };
}

/** Anticlockwise about the polar axis, by an angle that is itself changing. */
function turn({ positionM: p, velocityMps: v }: Motion, angleRad: number, rateRadps: number): Motion {
  const sin = Math.sin(angleRad);
  const cos = Math.cos(angleRad);
  const xM = p[0] * cos - p[1] * sin;
  const yM = p[0] * sin + p[1] * cos;
  return {
    positionM: [xM, yM, p[2]],
    velocityMps: [v[0] * cos - v[1] * sin - yM * rateRadps, v[0] * sin + v[1] * cos + xM * rateRadps, v[2]],
  };
}

function untilt({ positionM, velocityMps }: Motion): Motion {
  return { positionM: apply(UNTILT, positionM), velocityMps: apply(UNTILT, velocityMps) };
}
