import { mean } from '../../../math/statistics/moments.ts';
import { severityOf } from '../evidence/cause.ts';
import type { Explanation, Motion } from '../fitting/explanation.ts';

/** Over less, a drift cannot be told from an ordinary wander. */
const SHORTEST_DRIVE_S = 120;

/** A heading that creeps with time, as a gyro's does. Positive clockwise. */
export function drift({ timeS }: Motion): Explanation | null {
  if (timeS[timeS.length - 1] - timeS[0] < SHORTEST_DRIVE_S) return null;
  const middleS = mean(timeS);
  return {
    kind: 'drift',
    columns: [timeS.map((atS) => (middleS - atS) / 60)],
    ridge: 1e-6,
    // Any slow wander has a slope.
    cost: 0.2,
    slow: true,
    unit: 'deg/min',
    size: ([degPerMinute]) => degPerMinute,
    describe: ({ partDeg }) => ({ severity: severityOf(partDeg) }),
  };
}
