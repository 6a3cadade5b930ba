import { troposphereMapping, troposphereMappingSlope, troposphereZenithDelayM } from '../atmosphere.ts';
import { SPEED_OF_LIGHT_MPS } from '../carrier.ts';
import { dot, ecefToGeodetic, type Geodetic, type LocalAxes, localAxes, type Vector3 } from '../geodesy.ts';
import { EARTH_ROTATION_RADPS } from '../kepler-orbit.ts';
import type { Orbit } from '../orbit.ts';
import { type GpsTime, secondsBetween } from '../time.ts';

const USUAL_TRAVEL_S = 0.08;

/** Where and when the antenna is taken to be. */
export interface Antenna {
  /** True GPS time, not the receiver's. */
  time: GpsTime;
  positionM: Vector3;
  place: Geodetic;
  axes: LocalAxes;
  zenithDelayM: number;
}

export function antennaAt(time: GpsTime, positionM: Vector3): Antenna {
  const place = ecefToGeodetic(positionM);
  const axes = localAxes(place.latDeg, place.lonDeg);
  return { time, positionM, place, axes, zenithDelayM: troposphereZenithDelayM(place.heightM) };
}

/** What a receiver at rest with a perfect clock would measure of one satellite. */
export class LineOfSight {
  /** The unit vector towards the satellite. */
  east = Number.NaN;
  north = Number.NaN;
  up = Number.NaN;
  /** The distance travelled by the signal, less the satellite's clock. */
  vacuumRangeM = Number.NaN;
  troposphereMapping = Number.NaN;
  /** The rate of the vacuum range and of the tropospheric delay together. */
  rateMps = Number.NaN;
  troposphereRateMps = Number.NaN;
  /** How fast the sine of the elevation grows. */
  risePerS = Number.NaN;
}

const towards: Vector3 = [0.5, 0.5, 0.5];
const velocityMps: Vector3 = [0.5, 0.5, 0.5];

/**
 * Takes the satellite at the time of transmission, and turns it with the Earth during the signal's flight.
 * The rate is the exact derivative of that range, which settles the sign of its Earth-rotation term.
 */
export function modelRange(orbit: Orbit, from: Antenna, result: LineOfSight): void {
  const { positionM: antennaM, axes } = from;
  const sinceToeS = secondsBetween(orbit.ephemeris.toe, from.time);
  const travelS = aim(orbit.at(sinceToeS - USUAL_TRAVEL_S).positionM, antennaM, USUAL_TRAVEL_S) / SPEED_OF_LIGHT_MPS;
  const state = orbit.at(sinceToeS - travelS);
  const distanceM = aim(state.positionM, antennaM, travelS);
  turnBack(state.velocityMps, travelS, velocityMps);

  const recedingMps = dot(towards, velocityMps);
  // A growing range makes the transmission time run slow, by the satellite's inertial speed along the line of sight.
  const inertialMps = recedingMps + EARTH_ROTATION_RADPS * (towards[1] * antennaM[0] - towards[0] * antennaM[1]);
  const distanceRateMps = recedingMps / (1 + inertialMps / SPEED_OF_LIGHT_MPS);

  result.east = dot(towards, axes.east);
  result.north = dot(towards, axes.north);
  result.up = dot(towards, axes.up);
  result.risePerS = (dot(velocityMps, axes.up) - result.up * recedingMps) / distanceM;
  result.vacuumRangeM = distanceM - SPEED_OF_LIGHT_MPS * state.clockBiasS;
  result.troposphereMapping = troposphereMapping(result.up);
  result.troposphereRateMps = from.zenithDelayM * troposphereMappingSlope(result.up) * result.risePerS;
  result.rateMps = distanceRateMps - SPEED_OF_LIGHT_MPS * state.clockDriftSps + result.troposphereRateMps;
}

/** Points `towards` at the satellite, and gives the distance. */
function aim(satelliteM: Vector3, antennaM: Vector3, travelS: number): number {
  turnBack(satelliteM, travelS, towards);
  for (let axis = 0; axis < 3; axis++) towards[axis] -= antennaM[axis];
  const distanceM = Math.sqrt(dot(towards, towards));
  for (let axis = 0; axis < 3; axis++) towards[axis] /= distanceM;
  return distanceM;
}

/** From the Earth-fixed axes of transmission into those of reception. The angle is a few microradians. */
function turnBack(vector: Vector3, travelS: number, result: Vector3): void {
  const sin = EARTH_ROTATION_RADPS * travelS;
  const cos = 1 - (sin * sin) / 2;
  result[0] = vector[0] * cos + vector[1] * sin;
  result[1] = vector[1] * cos - vector[0] * sin;
  result[2] = vector[2];
}
