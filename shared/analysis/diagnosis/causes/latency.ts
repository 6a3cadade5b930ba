import type { MotionFit } from '../../../compass/profile/results.ts';
import type { Cause, Size } from '../../types/finding.ts';
import { severityOf } from '../evidence/cause.ts';
import type { Explanation, Motion } from '../fitting/explanation.ts';

/** Five degrees in an ordinary corner. */
const LARGE_LAG_S = 0.5;
const SAME_LAG_SHARE = 0.3;

/** A lag shows in proportion to the turn rate. Positive when the GNSS is late, as in a profile. */
export function latency({ turnRateDegps, oneHeading }: Motion): Explanation {
  return {
    kind: 'latency',
    columns: [turnRateDegps.map((rate) => -rate)],
    ridge: 1e-4,
    cost: 0.02,
    unit: 's',
    size: ([latencyS]) => latencyS,
    describe: ({ size, partDeg, leastSize }) => ({
      severity: severityOf(partDeg, !oneHeading && leastSize >= LARGE_LAG_S),
      actions: [{ type: 'calibrate' }],
      evidence: { culprit: size.value > 0 ? 'receiver' : 'compass', witness: 'azimuth' },
    }),
  };
}

/** Where the calibration has fitted the same lag, its figure is given, so that there is one. `removedS` is a profile's. */
export function asCalibrated(size: Size, fit: MotionFit | null, removedS: number): Size {
  if (!fit || Number.isNaN(fit.latencyIntervalS.low)) return size;
  const { low, high } = fit.latencyIntervalS;
  const value = fit.latencyS - removedS;
  const same = Math.abs(value / size.value - 1) < SAME_LAG_SHARE && (low - removedS) * (high - removedS) > 0;
  return same ? { ...size, value, interval: { low: low - removedS, high: high - removedS } } : size;
}

/** The calibration has no term for a change with time, so its lag takes up some of that. */
export function skewsCalibratedLag({ kind, severity }: Cause): boolean {
  return severity !== 'note' && (kind === 'mount-moved' || kind === 'drift');
}
