import { severityOf } from '../evidence/cause.ts';
import type { Explanation, Motion } from '../fitting/explanation.ts';

/** Five degrees in an ordinary corner. */
const LARGE_LAG_S = 0.5;

/** A lag shows in proportion to the turn rate. Positive when the GNSS is late, as in a profile. */
export function latency({ turnRateDegps }: Motion): Explanation {
  return {
    kind: 'latency',
    columns: [turnRateDegps.map((rate) => -rate)],
    ridge: 1e-4,
    cost: 0.02,
    unit: 's',
    size: ([latencyS]) => latencyS,
    describe: ({ size, partDeg, leastSize }) => ({
      severity: severityOf(partDeg, leastSize >= LARGE_LAG_S),
      actions: [{ type: 'calibrate' }],
      evidence: { culprit: size.value > 0 ? 'receiver' : 'compass', witness: 'azimuth' },
    }),
  };
}
