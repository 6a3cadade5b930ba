import type { Cause } from '../../types/finding.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import type { NoiseShares } from '../evidence/noise-shares.ts';

const SMALLEST_PART_DEG = 0.3;
/** The split is rough, so a part below this share of the receiver's may be the receiver's too. */
const SURE_SHARE = 0.7;
const ORDINARY_DEG = 1.5;

/** All that wanders in the heading and has no other cause. On a boat it holds the leeway too. */
export function compassNoise({ compassDeg, receiverDeg, told }: NoiseShares): Cause | null {
  if (!(compassDeg >= SMALLEST_PART_DEG)) return null;
  const plain = compassDeg > Math.max(ORDINARY_DEG, SURE_SHARE * receiverDeg);
  return cause('compass-noise', plain ? severityOf(compassDeg / ORDINARY_DEG, true) : 'note', {
    size: plainSize(compassDeg, 'deg'),
    partDeg: compassDeg,
    alternatives: told ? [] : ['gnss-noise'],
  });
}
