import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../../../math/series/angles.ts';
import { intervalAround, jackknifeUncertainty } from '../../../math/statistics/interval.ts';
import { median, quantile } from '../../../math/statistics/quantile.ts';
import type { Cause, Current, Size } from '../../types/finding.ts';
import { cause, severityOf } from '../evidence/cause.ts';
import { type Explanation, type Motion, predicted } from '../fitting/explanation.ts';
import { HeldOut } from '../fitting/held-out.ts';
import { SURELY_ON_LAND_MPS } from './deviation.ts';

/** About half a knot. */
const LARGE_CURRENT_MPS = 0.25;
/** Of the usual speed. A vessel that is set by more than this is adrift. */
const STRONGEST_SHARE = 0.6;
/** By what the speed over ground says of it. */
const COSTS = { confirmed: -0.02, open: 0.12, fast: 0.5, refuted: 0.7 };

/**
 * Water or air that moves sets the vehicle sideways by its cross component over the speed. At one speed that is a
 * deviation curve, but a current also adds its other component to the speed over ground, and deviation does not.
 */
export function current(motion: Motion, differencesDeg: Float64Array, weights: Float64Array): Explanation | null {
  const { directionDeg, speedMps, oneHeading } = motion;
  if (oneHeading) return null;
  const [sines, cosines] = [Math.sin, Math.cos].map((wave) => directionDeg.map((deg) => wave(deg * RAD_PER_DEG)));
  const columns = [
    cosines.map((cos, i) => (DEG_PER_RAD * cos) / speedMps[i]),
    sines.map((sin, i) => (-DEG_PER_RAD * sin) / speedMps[i]),
  ];
  const ones = speedMps.map(() => 1);
  const durationS = motion.timeS[motion.length - 1] - motion.timeS[0];
  const across = new HeldOut([ones, ...columns, differencesDeg], weights, [0, 1e-3, 1e-3], durationS).fit([0, 1, 2], 3);
  const flowMps = across.coefficients.slice(1, 3);
  if (!(Math.hypot(...flowMps) < STRONGEST_SHARE * median(speedMps))) return null;

  const alongMps = predicted([sines, cosines], flowMps);
  const along = new HeldOut([ones, alongMps, speedMps], ones, [0, 0], durationS).fit([0, 1], 2);
  const shown = intervalAround(along.coefficients[1], jackknifeUncertainty(along.withoutBlock.map((each) => each[1])));
  const refuted = shown.high < 0.5;
  const open = quantile(speedMps, 0.95) > SURELY_ON_LAND_MPS ? 'fast' : 'open';
  const confirmed = shown.low > 0.3 && shown.low < 1.3 && shown.high > 0.7;
  return {
    kind: 'current',
    columns,
    ridge: 1e-3,
    cost: COSTS[refuted ? 'refuted' : confirmed ? 'confirmed' : open],
    slow: true,
    unit: 'm/s',
    size: (coefficients) => Math.hypot(...coefficients),
    describe: ({ coefficients: [eastMps, northMps], size, partDeg }) =>
      currentCause({ eastMps, northMps }, size, partDeg),
  };
}

export function currentCause(flow: Current, size: Size, partDeg: number): Cause {
  return cause('current', severityOf(partDeg, size.value >= LARGE_CURRENT_MPS), {
    size,
    partDeg,
    current: flow,
    evidence: { directionDeg: wrap360Deg(Math.atan2(flow.eastMps, flow.northMps) * DEG_PER_RAD) },
  });
}
