import { DEG_PER_RAD } from '../math/series/angles.ts';

/** What Li et al. (2017) take for a single-frequency receiver, and for a differential or RTK one. */
export const PAPER_SIGMA_VELOCITY_MPS = 0.3;
export const PAPER_PRECISE_SIGMA_VELOCITY_MPS = 0.05;
export const PAPER_TABLE_1_SPEEDS_MPS = [1, 2, 5, 10, 20, 30];

/** The paper's field results. */
export const PAPER_TABLE_2 = [
  { speedMps: 5, sigmaGnssDeg: 4.45 },
  { speedMps: 10, sigmaGnssDeg: 2.32 },
  { speedMps: 20, sigmaGnssDeg: 1.19 },
];

const SATELLITE_SPEED_MPS = 3200;
const SATELLITE_RANGE_M = 20_000_000;

/** Equation 9. A small-angle result: it fails as the speed approaches the sigma. */
export function predictedSigmaDeg(sigmaVelocityMps: number, speedMps: number): number {
  return (sigmaVelocityMps / speedMps) * DEG_PER_RAD;
}

/** Equation 9, solved for the speed. */
export function speedNeededMps(sigmaVelocityMps: number, sigmaAzimuthDeg: number): number {
  return (sigmaVelocityMps / sigmaAzimuthDeg) * DEG_PER_RAD;
}

/** Equation 5: the most that an orbit error can add to a range rate. */
export function rangeRateErrorBoundMps(orbitErrorM: number): number {
  return (orbitErrorM * SATELLITE_SPEED_MPS) / SATELLITE_RANGE_M;
}

/** Equation 11. NaN when the difference is below the compass's noise, or that noise is unknown. */
export function separatedSigmaDeg(rmsDeg: number, sigmaMagDeg: number): number {
  return Math.sqrt(rmsDeg ** 2 - sigmaMagDeg ** 2);
}
