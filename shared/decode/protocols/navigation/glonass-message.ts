import type { GlonassEphemeris } from '../../../gnss/ephemeris.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import { signMagnitude, unsigned } from '../bits/bit-layout.ts';
import { nearestGlonassTime } from './broadcast-time.ts';
import { SATELLITE_IDS } from './satellite-id.ts';

const KM_M = 1000;
const POSITION = signMagnitude(27, 2 ** -11 * KM_M);
const VELOCITY = signMagnitude(24, 2 ** -20 * KM_M);
const ACCELERATION = signMagnitude(5, 2 ** -30 * KM_M);
const EARTH_RADIUS_M = 6.4e6;

/** GLONASS ICD 5.1, table 4.5. `bn` is the top bit of Bn, the only one that tells of health. */
export const GLONASS_FIELDS = {
  slot: unsigned(5),
  bn: unsigned(1),
  ln: unsigned(1),
  tkHours: unsigned(5, 3600),
  tkRest: unsigned(7, 30),
  tb: unsigned(7, 900),
  day: unsigned(11),
  gamma: signMagnitude(11, 2 ** -40),
  tau: signMagnitude(22, 2 ** -30),
  x: POSITION,
  y: POSITION,
  z: POSITION,
  vx: VELOCITY,
  vy: VELOCITY,
  vz: VELOCITY,
  ax: ACCELERATION,
  ay: ACCELERATION,
  az: ACCELERATION,
};

/** The fields under the symbols of the specification, in SI units. */
export type GlonassMessage = Record<keyof typeof GLONASS_FIELDS, number>;

/** Null if the message holds no orbit. It gives a time of day, which is taken to lie within 12 hours of `now`. */
export function glonassEphemeris(message: GlonassMessage, channel: number, now: GpsTime): GlonassEphemeris | null {
  const satellite = SATELLITE_IDS.R[message.slot];
  if (!satellite || Math.hypot(message.x, message.y, message.z) < EARTH_RADIUS_M) return null;
  const toe = nearestGlonassTime(message.tb, now);
  return {
    kind: 'glonass',
    satellite,
    healthy: message.bn === 0 && message.ln === 0,
    toe,
    toc: toe,
    clockBiasS: -message.tau,
    clockDriftSps: message.gamma,
    clockDriftRateSps2: 0,
    channel,
    positionM: [message.x, message.y, message.z],
    velocityMps: [message.vx, message.vy, message.vz],
    lunisolarAccelerationMps2: [message.ax, message.ay, message.az],
  };
}
