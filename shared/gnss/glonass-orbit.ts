import type { Vector3 } from '../math/rotations.ts';
import type { GlonassEphemeris, SatelliteState } from './ephemeris.ts';

/** PZ-90 (GLONASS ICD 5.1, table 3.2). */
const GRAVITY_M3PS2 = 3.986004418e14;
const EQUATOR_RADIUS_M = 6378136;
const SECOND_ZONAL_HARMONIC = 1.08262575e-3;
const ROTATION_RADPS = 7.292115e-5;

const LONGEST_STEP_S = 60;
/** The classical Runge-Kutta method: where each stage is taken, and what it counts for. */
const STAGE_SHARES = [0, 0.5, 0.5, 1];
const STAGE_WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

const state = new Float64Array(6);
const trial = new Float64Array(6);
const slope = new Float64Array(6);
const change = new Float64Array(6);

/** Integrates the broadcast state vector (GLONASS ICD 5.1, appendix A.3.1.2). Its clock terms include relativity. */
export function glonassState(ephemeris: GlonassEphemeris, sinceToeS: number): SatelliteState {
  state.set(ephemeris.positionM);
  state.set(ephemeris.velocityMps, 3);
  const steps = Math.ceil(Math.abs(sinceToeS) / LONGEST_STEP_S);
  for (let step = 0; step < steps; step++) advance(sinceToeS / steps, ephemeris.lunisolarAccelerationMps2);
  return {
    positionM: [state[0], state[1], state[2]],
    velocityMps: [state[3], state[4], state[5]],
    clockBiasS: ephemeris.clockBiasS + ephemeris.clockDriftSps * sinceToeS,
    clockDriftSps: ephemeris.clockDriftSps,
  };
}

function advance(stepS: number, lunisolarMps2: Vector3): void {
  for (let i = 0; i < 6; i++) slope[i] = change[i] = 0;
  for (let stage = 0; stage < 4; stage++) {
    for (let i = 0; i < 6; i++) trial[i] = state[i] + slope[i] * STAGE_SHARES[stage] * stepS;
    findSlope(lunisolarMps2);
    for (let i = 0; i < 6; i++) change[i] += slope[i] * STAGE_WEIGHTS[stage] * stepS;
  }
  for (let i = 0; i < 6; i++) state[i] += change[i];
}

function findSlope(lunisolarMps2: Vector3): void {
  const radiusM2 = trial[0] * trial[0] + trial[1] * trial[1] + trial[2] * trial[2];
  const central = GRAVITY_M3PS2 / (radiusM2 * Math.sqrt(radiusM2));
  const oblate = (1.5 * SECOND_ZONAL_HARMONIC * central * EQUATOR_RADIUS_M * EQUATOR_RADIUS_M) / radiusM2;
  const pull = -central - oblate * (1 - (5 * trial[2] * trial[2]) / radiusM2);
  const level = pull + ROTATION_RADPS * ROTATION_RADPS;
  slope[0] = trial[3];
  slope[1] = trial[4];
  slope[2] = trial[5];
  slope[3] = level * trial[0] + 2 * ROTATION_RADPS * trial[4] + lunisolarMps2[0];
  slope[4] = level * trial[1] - 2 * ROTATION_RADPS * trial[3] + lunisolarMps2[1];
  slope[5] = (pull - 2 * oblate) * trial[2] + lunisolarMps2[2];
}
