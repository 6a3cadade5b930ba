import type { Cause } from '../../comparison/terms/finding.ts';
import { DEG_PER_RAD } from '../../series/angles.ts';
import { quantile } from '../../statistics/quantile.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import type { NoiseShares } from '../evidence/noise-shares.ts';

/** In the open an ordinary receiver is well under this. Its noise at a crawl is then geometry, and no fault. */
const POOR_VELOCITY_MPS = 0.25;
const SMALLEST_PART_DEG = 0.3;
const TOLERATED_NOISE_DEG = 2;

/** `glitchesDeg` is the part of the bursts in which the azimuth swung. */
export function gnssNoise(noise: NoiseShares, glitchesDeg: number, speedsMps: Float64Array): Cause | null {
  const partDeg = Math.hypot(noise.receiverDeg, glitchesDeg);
  if (!(partDeg >= SMALLEST_PART_DEG)) return null;
  const sigmaVelocityMps = (noise.sigmaVelocityMps * partDeg) / noise.receiverDeg || 0;
  const poor = sigmaVelocityMps > POOR_VELOCITY_MPS || glitchesDeg > TOLERATED_NOISE_DEG;
  const speedMps = Math.ceil((sigmaVelocityMps * DEG_PER_RAD) / TOLERATED_NOISE_DEG);
  const helps = partDeg > TOLERATED_NOISE_DEG && speedMps < quantile(speedsMps, 0.8);
  return cause('gnss-noise', poor ? severityOf(partDeg, true) : 'note', {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    alternatives: noise.told ? [] : ['compass-noise'],
    actions: helps ? [{ type: 'set-min-speed', speedMps }] : [],
  });
}
