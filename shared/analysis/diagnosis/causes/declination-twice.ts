import { wrap180Deg } from '../../../math/series/angles.ts';
import type { Interval } from '../../../math/statistics/interval.ts';
import type { Cause } from '../../types/finding.ts';
import { cause } from '../evidence/cause.ts';

/** A careful installer's error, with that of the magnetic model. */
const TOLERANCE_DEG = 1.5;
/** A smaller declination is matched by the bias of every other mounting. */
const SMALLEST_DECLINATION_DEG = 4;
const PLAIN_DECLINATION_DEG = 8;

/** A heading that was true already shows a bias of minus the declination that was added to it. */
export function declinationTwice(biasDeg: number, interval: Interval, appliedDeg: number): Cause | null {
  const matches = Math.abs(wrap180Deg(biasDeg + appliedDeg)) <= TOLERANCE_DEG;
  if (!matches || Math.abs(appliedDeg) < SMALLEST_DECLINATION_DEG) return null;
  return cause('declination-twice', Math.abs(appliedDeg) >= PLAIN_DECLINATION_DEG ? 'caution' : 'note', {
    size: { value: biasDeg, interval, unit: 'deg' },
    actions: [{ type: 'set-declination', declinationDeg: 0 }],
    evidence: { declinationDeg: appliedDeg },
  });
}
