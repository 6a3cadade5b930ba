import type { Vector3 } from '../math/rotations.ts';
import type { SatelliteId } from './observation.ts';
import type { GpsTime } from './time.ts';

interface BroadcastClock {
  satellite: SatelliteId;
  healthy: boolean;
  /** Reference times of the orbit and the clock, converted to GPS time for every system. */
  toe: GpsTime;
  toc: GpsTime;
  /** For GLONASS these are −τn, +γn and zero. */
  clockBiasS: number;
  clockDriftSps: number;
  clockDriftRateSps2: number;
}

/** GPS, Galileo, BeiDou and QZSS (IS-GPS-200, table 20-III). */
export interface KeplerEphemeris extends BroadcastClock {
  kind: 'kepler';
  /** IODE, IODnav or AODE. */
  issueOfData: number;
  /** On the system's first band: TGD, BGD or TGD1. */
  groupDelayS: number;
  sqrtSemiMajorAxisSqrtM: number;
  eccentricity: number;
  inclinationRad: number;
  inclinationRateRadps: number;
  ascendingNodeRad: number;
  ascendingNodeRateRadps: number;
  perigeeRad: number;
  meanAnomalyRad: number;
  meanMotionCorrectionRadps: number;
  cucRad: number;
  cusRad: number;
  crcM: number;
  crsM: number;
  cicRad: number;
  cisRad: number;
  /** Only in the modernised messages (IS-GPS-200, table 30-II). */
  semiMajorAxisRateMps?: number;
  meanMotionRateRadps2?: number;
}

/** A state vector in PZ-90 axes (GLONASS ICD 5.1, table 4.5). */
export interface GlonassEphemeris extends BroadcastClock {
  kind: 'glonass';
  channel: number;
  positionM: Vector3;
  velocityMps: Vector3;
  lunisolarAccelerationMps2: Vector3;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

/** Where a satellite is at one instant, in the Earth-fixed axes of that instant, and how its clock stands. */
export interface SatelliteState {
  positionM: Vector3;
  velocityMps: Vector3;
  /** Ahead of system time, with the relativistic term and without the group delay. */
  clockBiasS: number;
  clockDriftSps: number;
}

/** GPS time minus BeiDou time. */
export const BEIDOU_LAG_S = 14;
