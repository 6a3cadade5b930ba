import type { SensorAxes } from '../../../model/sink.ts';
import type { Cause } from '../../types/finding.ts';
import { nearDelayS, shareLeft } from '../evidence/alignment.ts';
import { cause } from '../evidence/cause.ts';
import { delayed, mirrored, type Signals } from '../evidence/signals.ts';
import { turnAgreement } from '../evidence/turns.ts';

const MOST_SHARE_LEFT = 0.6;
const LEAST_AGREEMENT = 0.5;

/** Negating the heading must remove most of the difference, and make the turns agree. */
export function isMirrored(signals: Signals): boolean {
  if (turnAgreement(signals) > 0) return false;
  const negated = mirrored(signals);
  const best = delayed(negated, nearDelayS(negated));
  return shareLeft(signals, best) < MOST_SHARE_LEFT && turnAgreement(best) > LEAST_AGREEMENT;
}

export function mirroredCompass(partDeg: number, axes: SensorAxes | null): Cause {
  return cause('mirrored', 'fault', { partDeg, actions: [axes ? { type: 'set-axes', axes } : { type: 'calibrate' }] });
}
