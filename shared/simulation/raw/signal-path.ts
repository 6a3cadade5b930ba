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
import type { Vector3 } from '../../math/rotations.ts';

/** Rates are differences of ranges this far either side of the epoch, so they share no formula with the solver. */
const HALF_STEP_S = 0.005;
const TYPICAL_TRAVEL_S = 0.08;
/** Each round makes the travel time some 300,000 times better. */
const TRAVEL_ROUNDS = 3;

/** Where the antenna truly is, and how it moves. */
export interface AntennaMotion extends Geodetic {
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

/** The paths from satellites to the antenna at one instant. */
export class SignalPaths {
  private readonly time: GpsTime;
  private readonly positionM: Vector3;
  private readonly velocityMps: number[];
  private readonly up: Vector3;
  private readonly troposphereM: number;
  private readonly ionosphereM: number;
  /** Of the path last traced. */
  private sinElevation = 0;

  constructor(antenna: AntennaMotion, time: GpsTime) {
    const { east, north, up } = localAxes(antenna.latDeg, antenna.lonDeg);
    this.time = time;
    this.positionM = geodeticToEcef(antenna);
    this.velocityMps = up.map((_, i) => east[i] * antenna.veMps + north[i] * antenna.vnMps + up[i] * antenna.vuMps);
    this.up = up;
    this.troposphereM = troposphereZenithDelayM(antenna.heightM);
    this.ionosphereM = ionosphereZenithDelayM(antenna, time.towS);
  }

  from(orbit: Orbit): SignalPath {
    const beforeM = this.trace(orbit, -HALF_STEP_S);
    const ionosphereBeforeM = this.ionosphereM * ionosphereMapping(this.sinElevation);
    const afterM = this.trace(orbit, HALF_STEP_S);
    const ionosphereAfterM = this.ionosphereM * ionosphereMapping(this.sinElevation);
    return {
      sinElevation: this.sinElevation,
      rangeM: (beforeM + afterM) / 2,
      rangeRateMps: (afterM - beforeM) / (2 * HALF_STEP_S),
      ionosphereM: (ionosphereBeforeM + ionosphereAfterM) / 2,
      ionosphereRateMps: (ionosphereAfterM - ionosphereBeforeM) / (2 * HALF_STEP_S),
    };
  }

  private trace(orbit: Orbit, laterS: number): number {
    const { positionM, velocityMps, up } = this;
    const arrivalS = secondsBetween(orbit.ephemeris.toe, this.time) + laterS;
    let distanceM = TYPICAL_TRAVEL_S * SPEED_OF_LIGHT_MPS;
    let clockBiasS = 0;
    for (let round = 0; round < TRAVEL_ROUNDS; round++) {
      const travelS = distanceM / SPEED_OF_LIGHT_MPS;
      const state = orbit.at(arrivalS - travelS);
      const sent = state.positionM;
      // The Earth turns under the signal, by an angle small enough for two terms of the series.
      const sin = EARTH_ROTATION_RADPS * travelS;
      const cos = 1 - (sin * sin) / 2;
      const xM = sent[0] * cos + sent[1] * sin - positionM[0] - velocityMps[0] * laterS;
      const yM = sent[1] * cos - sent[0] * sin - positionM[1] - velocityMps[1] * laterS;
      const zM = sent[2] - positionM[2] - velocityMps[2] * laterS;
      distanceM = Math.sqrt(xM * xM + yM * yM + zM * zM);
      this.sinElevation = (xM * up[0] + yM * up[1] + zM * up[2]) / distanceM;
      clockBiasS = state.clockBiasS;
    }
    return distanceM - SPEED_OF_LIGHT_MPS * clockBiasS + this.troposphereM * troposphereMapping(this.sinElevation);
  }
}
