import { mean } from '../../math/statistics/moments.ts';
import { quantile } from '../../math/statistics/quantile.ts';
import { cause, placeOf, plainSize, severityOf } from '../evidence/cause.ts';
import type { Cause, Evidence, FindingKind } from '../types/finding.ts';
import type { Burst } from './bursts.ts';
import { peakDegOf, sumOf } from './bursts.ts';
import type { NoiseShares } from './noise-shares.ts';

const LARGE_PEAK_DEG = 10;
/** In the open an ordinary receiver is well under this. Its noise at a crawl is then geometry, and no fault. */
const POOR_VELOCITY_MPS = 0.25;
const TOLERATED_NOISE_DEG = 2;
const ORDINARY_COMPASS_DEG = 1.5;

export function disturbance(all: Burst[], pairs: number, originS: number, witness: Evidence['witness']): Cause | null {
  const bursts = all.filter(({ culprit }) => culprit === 'compass');
  if (bursts.length === 0) return null;
  const partDeg = Math.sqrt(sumOf(bursts, 'compass') / pairs);
  const peakDeg = peakDegOf(bursts);
  const place = placeOf(bursts, pairs, originS, ({ sumDeg2 }) => sumDeg2);
  return cause('disturbance', severityOf(partDeg, peakDeg >= LARGE_PEAK_DEG && bursts.length > 1), {
    size: plainSize(peakDeg, 'deg'),
    partDeg,
    ...place,
    actions: witness === 'azimuth' ? place.actions : [{ type: 'exclude-disturbed' }],
    evidence: { witness, ...place.evidence },
  });
}

/** The azimuth's scatter, and the bursts in which it swung. Where those are the larger part, it says where they are. */
export function gnssNoise(noise: NoiseShares, all: Burst[], speedsMps: Float64Array, originS: number): Cause {
  const glitchesDeg = Math.sqrt(sumOf(all, 'receiver') / speedsMps.length);
  const partDeg = Math.hypot(noise.receiverDeg, glitchesDeg);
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

/** All that wanders in the heading and has no other cause. `suspects` are the vehicle's motions that could be it too. */
export function compassNoise({ compassDeg, receiverDeg, told }: NoiseShares, suspects: FindingKind[]): Cause {
  // The split is rough, so a part well below the receiver's may be the receiver's too.
  const plain = compassDeg > Math.max(ORDINARY_COMPASS_DEG, 0.7 * receiverDeg);
  return cause('compass-noise', plain ? severityOf(compassDeg / ORDINARY_COMPASS_DEG, true) : 'note', {
    size: plainSize(compassDeg, 'deg'),
    partDeg: compassDeg,
    alternatives: [...(told ? [] : (['gnss-noise'] as const)), ...suspects],
  });
}
