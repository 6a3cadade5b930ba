import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { median, quantile } from '../../../math/statistics/quantile.ts';
import { severityOf } from '../evidence/cause.ts';
import type { Explanation, Motion } from '../fitting/explanation.ts';

/** More than an antenna on a car's roof. */
const LARGE_ARM_M = 2;
/** On cars and yachts. A longer arm must fit clearly better than a lag does. */
const USUAL_ARMS_M = { least: -3, most: 5 };
const LEAST_SPEED_RATIO = 2.5;
const TOLERATED_SLIP_DEG = 1;
const SLOWEST_TURN_LIMIT_DEGPS = 0.5;

/** An antenna ahead of the axle that does not steer swings sideways by turn rate × arm, against the speed. */
export function leverArm({ turnRateDegps, speedMps, oneHeading }: Motion, withLag: boolean): Explanation {
  const oneSpeed = quantile(speedMps, 0.9) < LEAST_SPEED_RATIO * quantile(speedMps, 0.1);
  return {
    kind: 'lever-arm',
    columns: [turnRateDegps.map((rate, i) => Math.max(-DEG_PER_RAD, Math.min(DEG_PER_RAD, rate / speedMps[i] || 0)))],
    ridge: 1e-6,
    // At one speed the two are nearly one column, and the pair would only fit the shape of a receiver's filter.
    cost: withLag && oneSpeed ? 0.5 : 0.03,
    costOfSize: (armM) => Math.min(0.6, 0.2 * Math.max(0, armM - USUAL_ARMS_M.most, USUAL_ARMS_M.least - armM)),
    withLag,
    twin: oneSpeed ? 'latency' : undefined,
    unit: 'm',
    size: ([armM]) => armM,
    describe({ size, partDeg, rivalled, leastSize }) {
      const limitDegps = (TOLERATED_SLIP_DEG * median(speedMps)) / Math.abs(size.value);
      const rateDegps = Number(Math.max(SLOWEST_TURN_LIMIT_DEGPS, limitDegps).toPrecision(1));
      return {
        severity: severityOf(partDeg, !oneHeading && !rivalled && leastSize >= LARGE_ARM_M),
        actions: [{ type: 'set-max-turn-rate', rateDegps }],
      };
    },
  };
}
