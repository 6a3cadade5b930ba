import { mean } from '../../../math/statistics/moments.ts';
import { quantile } from '../../../math/statistics/quantile.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import type { NoiseShares } from '../evidence/noise-shares.ts';
import { placeOf } from '../evidence/stretches.ts';
import { type Burst, peakDegOf, sumOf } from '../fitting/bursts.ts';

/** In the open an ordinary receiver is well under this. Its noise at a crawl is then geometry, and no fault. */
const POOR_VELOCITY_MPS = 0.25;
const SMALLEST_PART_DEG = 0.3;
const TOLERATED_NOISE_DEG = 2;

/** The azimuth's scatter, and the bursts in which it swung. Where those are the larger part, it says where they are. */
export function gnssNoise(noise: NoiseShares, all: Burst[], speedsMps: Float64Array, originS: number): Cause | null {
  const glitchesDeg = Math.sqrt(sumOf(all, 'receiver') / speedsMps.length);
  const partDeg = Math.hypot(noise.receiverDeg, glitchesDeg);
  if (!(partDeg >= SMALLEST_PART_DEG)) return null;
  const sigmaVelocityMps = (noise.sigmaVelocityMps * partDeg) / noise.receiverDeg || 0;
  const poor = sigmaVelocityMps > POOR_VELOCITY_MPS || glitchesDeg > TOLERATED_NOISE_DEG;
  const found = cause('gnss-noise', poor ? severityOf(partDeg, true) : 'note', {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    alternatives: noise.told ? [] : ['compass-noise'],
  });
  if (glitchesDeg > noise.receiverDeg) {
    const glitches = all.filter(({ culprit }) => culprit === 'receiver');
    // A glitch comes back. If the drive ends first, it may have been a turn that the compass missed.
    const atEnd = glitches.filter(({ to }) => to === speedsMps.length);
    const lasts = 2 * sumOf(atEnd, 'receiver') > sumOf(glitches, 'receiver');
    const place = placeOf(glitches, speedsMps.length, originS, ({ sumDeg2 }) => sumDeg2);
    return {
      ...found,
      ...place,
      alternatives: lasts ? ['frozen-compass'] : found.alternatives,
      evidence: { ...place.evidence, peakDeg: peakDegOf(glitches), withoutDeg: noise.receiverDeg },
    };
  }
  const speedMps = noise.receiverDeg > TOLERATED_NOISE_DEG ? quietFromMps(noise, speedsMps) : null;
  return speedMps === null ? found : { ...found, actions: [{ type: 'set-min-speed', speedMps }] };
}

/** The least whole speed from which the noise is tolerable, if a fair part of the drive is as fast. */
function quietFromMps({ receiverDeg2 }: NoiseShares, speedsMps: Float64Array): number | null {
  const fastMps = quantile(speedsMps, 0.8);
  // Only a speed just above some pair's leaves out anything more, so absurd speeds cost no more steps than pairs.
  const stepsMps = [...new Set([1, ...speedsMps.map((speedMps) => Math.floor(speedMps) + 1).sort()])];
  const isQuiet = (fromMps: number): boolean =>
    mean(receiverDeg2.filter((_, i) => speedsMps[i] >= fromMps)) <= TOLERATED_NOISE_DEG ** 2;
  return stepsMps.find((fromMps) => fromMps < fastMps && isQuiet(fromMps)) ?? null;
}
