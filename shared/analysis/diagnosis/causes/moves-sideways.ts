import type { Cause } from '../../types/finding.ts';
import { mismatchDeg } from '../evidence/alignment.ts';
import { cause } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';

/** Flown nose first in calm air, a multicopter crabs by less than this. */
const NOSE_FIRST_DEG = 8;

/** A vehicle that can move in any direction tests its compass only while it goes where it points. */
export function movesSideways(signals: Signals, rmsDeg: number): Cause | null {
  return mismatchDeg(signals) > NOSE_FIRST_DEG ? cause('moves-sideways', 'fault', { partDeg: rmsDeg }) : null;
}
