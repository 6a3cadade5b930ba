import { DEG_PER_RAD } from '../../series/angles.ts';
import { median } from '../../statistics/quantile.ts';
import { severityOf } from '../evidence/cause.ts';
import type { Explanation, Motion } from '../fitting/explanation.ts';

/** More than an antenna on a car's roof. */
const LARGE_ARM_M = 2;
const TOLERATED_SLIP_DEG = 1;
const SLOWEST_TURN_LIMIT_DEGPS = 0.5;

/** An antenna ahead of the axle that does not steer swings sideways by turn rate × arm, against the speed. */
export function leverArm({ turnRateDegps, speedMps, oneHeading }: Motion): Explanation {
  return {
    kind: 'lever-arm',
    columns: [turnRateDegps.map((rate, i) => Math.max(-DEG_PER_RAD, Math.min(DEG_PER_RAD, rate / speedMps[i] || 0)))],
    ridge: 1e-6,
    cost: 0.03,
    unit: 'm',
    size: ([armM]) => armM,
    describe({ size, partDeg }) {
      const limitDegps = (TOLERATED_SLIP_DEG * median(speedMps)) / Math.abs(size.value);
      const rateDegps = Number(Math.max(SLOWEST_TURN_LIMIT_DEGPS, limitDegps).toPrecision(1));
      return {
        severity: severityOf(partDeg, !oneHeading && Math.abs(size.value) >= LARGE_ARM_M),
        actions: [{ type: 'set-max-turn-rate', rateDegps }],
      };
    },
  };
}
