import {
  ionosphereMapping,
  ionosphereZenithDelayM,
  troposphereMapping,
  troposphereZenithDelayM,
} from '../../gnss/atmosphere.ts';
import { SPEED_OF_LIGHT_MPS } from '../../gnss/carrier.ts';
import { type Geodetic, geodeticToEcef, localAxes } from '../../gnss/geodesy.ts';
import { EARTH_ROTATION_RADPS } from '../../gnss/kepler-orbit.ts';
import type { Orbit } from '../../gnss/orbit.ts';
import { type GpsTime, secondsBetween } from '../../gnss/time.ts';
import { applyTransposed } from '../../math/rotations.ts';

/** Rates are differences of ranges this far either side of the epoch, so they share no formula with the solver. */
const HALF_STEP_S = 0.005;
const TYPICAL_TRAVEL_S = 0.08;
/** Each round makes the travel time some 300,000 times better. */
const TRAVEL_ROUNDS = 3;

/** Where the antenna truly is, and how it moves. */
export interface AntennaMotion extends Geodetic {
  utcS: number;
  veMps: number;
  vnMps: number;
  vuMps: number;
}

export interface SignalPath {
  sinElevation: number;
  /** With the satellite's clock and the troposphere. */
  rangeM: number;
  rangeRateMps: number;
  /** On L1. */
  ionosphereM: number;
  ionosphereRateMps: number;
}

/** The path from any satellite to the antenna at one instant. */
export function signalPaths(antenna: AntennaMotion, time: GpsTime): (orbit: Orbit) => SignalPath {
  const [east, north, up] = localAxes(antenna.latDeg, antenna.lonDeg);
  const positionM = geodeticToEcef(antenna);
  const velocityMps = applyTransposed([east, north, up], [antenna.veMps, antenna.vnMps, antenna.vuMps]);
  const troposphereM = troposphereZenithDelayM(antenna.heightM);
  const zenithIonosphereM = ionosphereZenithDelayM(antenna, time.towS);

  const trace = (orbit: Orbit, laterS: number): Omit<SignalPath, 'rangeRateMps' | 'ionosphereRateMps'> => {
    const arrivalS = secondsBetween(orbit.toe, time) + laterS;
    let distanceM = TYPICAL_TRAVEL_S * SPEED_OF_LIGHT_MPS;
    for (let round = 1; ; round++) {
      const travelS = distanceM / SPEED_OF_LIGHT_MPS;
      const { positionM: sent, clockBiasS } = orbit.at(arrivalS - travelS);
      // The Earth turns under the signal, by an angle small enough for two terms of the series.
      const sin = EARTH_ROTATION_RADPS * travelS;
      const cos = 1 - (sin * sin) / 2;
      const xM = sent[0] * cos + sent[1] * sin - positionM[0] - velocityMps[0] * laterS;
      const yM = sent[1] * cos - sent[0] * sin - positionM[1] - velocityMps[1] * laterS;
      const zM = sent[2] - positionM[2] - velocityMps[2] * laterS;
      distanceM = Math.sqrt(xM * xM + yM * yM + zM * zM);
      if (round < TRAVEL_ROUNDS) continue;
      const sinElevation = (xM * up[0] + yM * up[1] + zM * up[2]) / distanceM;
      const rangeM = distanceM - SPEED_OF_LIGHT_MPS * clockBiasS + troposphereM * troposphereMapping(sinElevation);
      return { sinElevation, rangeM, ionosphereM: zenithIonosphereM * ionosphereMapping(sinElevation) };
    }
  };
  return (orbit) => {
    const before = trace(orbit, -HALF_STEP_S);
    const after = trace(orbit, HALF_STEP_S);
    return {
      sinElevation: after.sinElevation,
      rangeM: (before.rangeM + after.rangeM) / 2,
      rangeRateMps: (after.rangeM - before.rangeM) / (2 * HALF_STEP_S),
      ionosphereM: (before.ionosphereM + after.ionosphereM) / 2,
      ionosphereRateMps: (after.ionosphereM - before.ionosphereM) / (2 * HALF_STEP_S),
    };
  };
}
