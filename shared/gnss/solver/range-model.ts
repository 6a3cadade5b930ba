import { apply, type Matrix3, plus, type Vector3 } from '../../math/rotations.ts';
import { troposphereMapping, troposphereMappingSlope, troposphereZenithDelayM } from '../atmosphere.ts';
import { SPEED_OF_LIGHT_MPS } from '../carrier.ts';
import { ecefToGeodetic, localAxes } from '../geodesy.ts';
import { EARTH_ROTATION_RADPS } from '../kepler-orbit.ts';
import type { Orbit } from '../orbit.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../time.ts';
import { EAST, NORTH, UP } from './equations.ts';
import type { PlaceEstimate } from './solution.ts';

const USUAL_TRAVEL_S = 0.08;
const SECONDS_PER_M = 1 / SPEED_OF_LIGHT_MPS;
/** A time of flight that is this near is corrected for linearly, which leaves a micrometre a second in the rate. */
const SETTLED_TRAVEL_S = 6e-6;
const MOST_ROUNDS = 3;

/** Where and when the antenna is taken to be. */
export interface Antenna {
  /** True GPS time, not the receiver's. */
  time: GpsTime;
  positionM: Vector3;
  place: PlaceEstimate;
  /** East, north and up. */
  axes: Matrix3;
  zenithDelayM: number;
  /** How far the receiver's clock is ahead, times the speed of light. */
  clockBiasM: number;
}

export function antennaAt(receiverTime: GpsTime, positionM: Vector3, clockBiasM = 0, sigmaM = Number.NaN): Antenna {
  const time = addSeconds(receiverTime, -clockBiasM / SPEED_OF_LIGHT_MPS);
  const { latDeg, lonDeg, heightM } = ecefToGeodetic(positionM);
  const place = { latDeg, lonDeg, heightM, sigmaPositionM: sigmaM };
  const zenithDelayM = troposphereZenithDelayM(heightM);
  return { time, positionM, place, axes: localAxes(latDeg, lonDeg), zenithDelayM, clockBiasM };
}

/** East, north and up at the first antenna. */
export function offsetM(from: Antenna, to: Antenna): Vector3 {
  return apply(from.axes, plus(to.positionM, from.positionM, -1));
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
  /** The satellite's inertial speed along the line of sight, as last modelled. */
  inertialMps = Number.NaN;
  /** The signal's time of flight, from which the next solution starts. */
  travelS = USUAL_TRAVEL_S;
}

/**
 * Takes the satellite at the time of transmission, and turns it with the Earth during the signal's flight.
 * The rate is the exact derivative of that range, which settles the sign of its Earth-rotation term. A position can do
 * without it.
 */
export function modelRange(orbit: Orbit, from: Antenna, result: LineOfSight, withRate = true): void {
  const { positionM: antennaM, axes } = from;
  const [east, north, up] = [axes[EAST], axes[NORTH], axes[UP]];
  const sinceToeS = secondsBetween(orbit.toe, from.time);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { travelS } = result;
    const t = orbit.seek(sinceToeS - travelS);
    // From the Earth-fixed axes of transmission into those of reception. The angle is a few microradians.
    const sin = EARTH_ROTATION_RADPS * travelS;
    const cos = 1 - (sin * sin) / 2;
    const xM = orbit.xM.at(t) * cos + orbit.yM.at(t) * sin - antennaM[0];
    const yM = orbit.yM.at(t) * cos - orbit.xM.at(t) * sin - antennaM[1];
    const zM = orbit.zM.at(t) - antennaM[2];
    const distanceM = Math.sqrt(xM * xM + yM * yM + zM * zM);
    const longerS = distanceM * SECONDS_PER_M - travelS;
    result.travelS = Number.isFinite(longerS) ? travelS + longerS : USUAL_TRAVEL_S;
    if (Math.abs(longerS) > SETTLED_TRAVEL_S && round < MOST_ROUNDS - 1) continue;

    const perM = 1 / distanceM;
    result.east = (xM * east[0] + yM * east[1]) * perM;
    result.north = (xM * north[0] + yM * north[1] + zM * north[2]) * perM;
    result.up = (xM * up[0] + yM * up[1] + zM * up[2]) * perM;
    result.troposphereMapping = troposphereMapping(result.up);
    if (withRate) {
      const xMps = orbit.xM.rateAt(t) * cos + orbit.yM.rateAt(t) * sin;
      const yMps = orbit.yM.rateAt(t) * cos - orbit.xM.rateAt(t) * sin;
      const zMps = orbit.zM.rateAt(t);
      const recedingMps = (xM * xMps + yM * yMps + zM * zMps) * perM;
      result.inertialMps = recedingMps + EARTH_ROTATION_RADPS * (yM * antennaM[0] - xM * antennaM[1]) * perM;
      // A growing range makes the transmission time run slow.
      const distanceRateMps = recedingMps / (1 + result.inertialMps * SECONDS_PER_M);
      const risePerS = (xMps * up[0] + yMps * up[1] + zMps * up[2] - result.up * recedingMps) * perM;
      const delayRateMps = from.zenithDelayM * troposphereMappingSlope(result.up, result.troposphereMapping) * risePerS;
      result.rateMps = distanceRateMps - SPEED_OF_LIGHT_MPS * orbit.clockS.rateAt(t) + delayRateMps;
    }
    result.vacuumRangeM = distanceM - (result.inertialMps || 0) * longerS - SPEED_OF_LIGHT_MPS * orbit.clockS.at(t);
    return;
  }
}
