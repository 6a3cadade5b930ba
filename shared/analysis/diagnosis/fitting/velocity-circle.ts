import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../../../math/series/angles.ts';
import { intervalAround, jackknifeUncertainty } from '../../../math/statistics/interval.ts';
import { median } from '../../../math/statistics/quantile.ts';
import type { Current, Size } from '../../types/finding.ts';
import type { Pairs, Signals } from '../evidence/signals.ts';
import { arcDeg } from '../evidence/turns.ts';
import { HeldOut } from './held-out.ts';

const LEAST_ARC_DEG = 170;
/** Pairs further than this share from the usual speed are getting under way. */
const CRUISING_SHARE = 0.45;
const LEAST_SHARE_CRUISING = 0.8;
/** Of the speed's variance, on held-out stretches. A car is not this regular by chance. */
const MOST_SHARE_LEFT = 0.35;

/**
 * At a steady throttle the velocities over the ground lie on a circle about the current: |V|² = 2 V·c + a constant.
 * That needs no compass, so it holds whatever the deviation is. Null if they lie on no such circle.
 */
export function circleCentre(pairs: Pairs): { flow: Current; size: Size } | null {
  const { speedMps, azimuthDeg, timeS, length } = pairs;
  if (arcDeg(azimuthDeg) < LEAST_ARC_DEG) return null;
  const usualMps = median(speedMps);
  const weights = speedMps.map((speed) => Number(Math.abs(speed / usualMps - 1) < CRUISING_SHARE));
  if (weights.reduce((sum, weight) => sum + weight, 0) < LEAST_SHARE_CRUISING * length) return null;
  const columns = [weights, ...components(pairs), speedMps.map((speed) => speed ** 2 / 2)];
  const heldOut = new HeldOut(columns, weights, [0, 0, 0], timeS[length - 1] - timeS[0]);
  const { coefficients, withoutBlock, loss } = heldOut.fit([0, 1, 2], 3);
  if (!(loss < MOST_SHARE_LEFT * heldOut.fit([0], 3).loss)) return null;
  const [value, ...others] = [coefficients, ...withoutBlock].map(([, east, north]) => Math.hypot(east, north));
  return {
    flow: { eastMps: coefficients[1], northMps: coefficients[2] },
    size: { value, interval: intervalAround(value, jackknifeUncertainty(others)), unit: 'm/s' },
  };
}

/** The same pairs with their velocities through the water. */
export function throughWater(signals: Signals, { eastMps, northMps }: Current): Signals {
  const { pairs } = signals;
  const [east, north] = components(pairs);
  const azimuthDeg = east.map((mps, i) => wrap360Deg(Math.atan2(mps - eastMps, north[i] - northMps) * DEG_PER_RAD));
  return { ...signals, pairs: { ...pairs, azimuthDeg } as Pairs };
}

function components({ speedMps, azimuthDeg }: Pairs): Float64Array[] {
  return [Math.sin, Math.cos].map((wave) => speedMps.map((speed, i) => speed * wave(azimuthDeg[i] * RAD_PER_DEG)));
}
