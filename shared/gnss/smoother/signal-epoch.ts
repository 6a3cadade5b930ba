import type { PlaceEstimate, VelocitySolution } from '../solver/solution.ts';
import { gpsToUtcS } from '../time.ts';

/** What is kept of each signal, side by side in `SignalEpoch.signals`. First the unit vector towards the satellite. */
export const TOWARDS = 0;
/** Range rates in m/s, less all that is modelled and less the epoch's offset. NaN where there is none. */
export const DOPPLER = 3;
export const PHASE = 4;
/** How fast the modelled range rate changes, in m/s². */
export const ACCELERATION = 5;
export const CN0 = 6;
/** How far the fit of this epoch alone trusted the signal. */
export const TRUST = 7;
/** Its number among the signals of the epoch before, or −1. */
export const BEFORE = 8;
export const FIELDS = 9;

export type Velocity = Pick<VelocitySolution, 'place' | 'velocityMps' | 'covarianceM2ps2'> & {
  /** UTC. */
  timeS: number;
  satellites: number;
};

/** One epoch's measurements, as linear equations in velocity and clock drift. Plain data, so that it can cross threads. */
export interface SignalEpoch {
  /** UTC. */
  timeS: number;
  place: PlaceEstimate;
  satellites: number;
  signals: Float32Array;
  /** Taken out of every Doppler and every phase step, so that single precision holds the rest. */
  dopplerOffsetMps: number;
  phaseOffsetMps: number;
  /** What this epoch gives with no neighbours to lean on. */
  alone: Velocity | undefined;
}

export function velocityOf({ time, place, velocityMps, covarianceM2ps2, satellites }: VelocitySolution): Velocity {
  return { timeS: gpsToUtcS(time), place, velocityMps, covarianceM2ps2, satellites: satellites.length };
}
