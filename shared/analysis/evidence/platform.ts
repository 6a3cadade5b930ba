import { ratesAt } from '../../math/series/angle-series.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { median, quantile, staggeredIndices } from '../../math/statistics/samples.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { PlatformKind } from '../../model/platform.ts';
import type { CurrentFit } from '../../reference/current.ts';
import { fitCurrent } from '../../reference/current.ts';
import type { Reference } from '../../reference/reference.ts';
import type { Comparable } from '../pairing/north-and-axes.ts';
import type { Platform } from '../types/analysis.ts';
import { stretchesWhere } from './cause.ts';
import { mismatchDeg } from './lag-search.ts';
import type { Signals } from './signals.ts';
import { evenPairs, FEWEST_PAIRS } from './signals.ts';
import { isOneHeading } from './turns.ts';

export interface Traits {
  /** The strongest current, as a share of the speed, and the most that it gusts. Zero on land. */
  currentShare: number;
  gustMps: number;
  /** It may well keep one speed through the water or the air, so that a circle of velocities shows the current. */
  cruises: boolean;
  /** The wind pushes it through the water, and waves roll it. */
  afloat: boolean;
  /** How far the antenna may be behind and ahead of the point that it turns about. */
  leverArmM: [least: number, most: number] | null;
  /** How far it may wander off its course with nothing in a log to show it. */
  swayDeg: number;
}

const ON_LAND = { currentShare: 0, gustMps: 0, cruises: false, afloat: false, leverArmM: null, swayDeg: 0 };
const IN_THE_AIR = { ...ON_LAND, currentShare: 0.5, gustMps: 3 };

/** Which of the vehicle's own errors can exist, and how large they can be. */
const TRAITS: Record<PlatformKind, Traits> = {
  car: { ...ON_LAND, leverArmM: [-3, 5] },
  boat: { currentShare: 0.3, gustMps: 0.1, cruises: true, afloat: true, leverArmM: [-3, 5], swayDeg: 0 },
  plane: { ...IN_THE_AIR, cruises: true },
  multirotor: IN_THE_AIR,
  walker: { ...ON_LAND, swayDeg: 10 },
};

/** A reference that does not slip leaves the vehicle no errors of its own. */
export function traitsOf({ kind }: Platform, { slips }: Reference): Traits {
  return slips ? TRAITS[kind] : ON_LAND;
}

/** The speeds that all but a tenth of the pairs keep under. */
const FASTEST_MPS = { walker: 2.3, displacementBoat: 4.8, boat: 12, car: 70 };
/** Steps shake a sensor by more than this, and wheels by less. */
const STEP_BOUNCE_MPS2 = 0.9;
/** A boat is steered more gently than the first, and only a car keeps circling faster than the second. */
const TURN_DEGPS = { gentle: 6, circling: 10 };
/** A car slows for a turn that would pull this hard. */
const BANKED_TURN_MPS2 = 2.5;
/** Between the slowest and the fastest tenth of a vehicle that cruises. */
const CRUISING_RATIO = 2;
const TAKE_OFF = { mps: 0.7, s: 4 };

/** As chosen, else as the log says, else by how it moves. `moving` are the epochs under way. */
export function choosePlatform(input: Comparable, chosen: PlatformKind | 'auto', moving: () => Signals): Platform {
  if (chosen !== 'auto') return { kind: chosen, source: 'chosen' };
  if (input.platform) return { kind: input.platform, source: 'log' };
  if (risesVertically(input)) return { kind: 'multirotor', source: 'motion' };
  return { kind: platformByMotion(evenPairs(moving()), input), source: 'motion' };
}

/** A receiver's noise may do so too, so an accelerometer must be aboard, as it is on any multirotor. */
function risesVertically({ track, bounceMps2 = Number.NaN }: Comparable): boolean {
  const rises = (i: number): boolean => track.vuMps[i] > Math.max(TAKE_OFF.mps, 2 * track.speedMps[i]);
  return bounceMps2 >= 0 && stretchesWhere(track, rises).some(({ startS, endS }) => endS - startS >= TAKE_OFF.s);
}

function platformByMotion(signals: Signals, { compass, bounceMps2 = Number.NaN }: Comparable): PlatformKind {
  const { pairs, azimuth, epochS } = signals;
  if (pairs.length < FEWEST_PAIRS)
    return bounceMps2 > STEP_BOUNCE_MPS2 && median(pairs.speedMps) < FASTEST_MPS.walker ? 'walker' : 'car';
  const [slowMps, fastMps] = [0.1, 0.9].map((share) => quantile(pairs.speedMps, share));
  const ratesDegps = ratesAt(azimuth, pairs.timeS, 0, Math.max(2, epochS)).map(Math.abs);
  if (fastMps > FASTEST_MPS.car) return 'plane';
  if (fastMps < FASTEST_MPS.walker && bounceMps2 >= 0) return bounceMps2 > STEP_BOUNCE_MPS2 ? 'walker' : 'car';
  const cruises = fastMps < CRUISING_RATIO * slowMps && !isOneHeading(signals);
  const gentle = quantile(ratesDegps, 0.97) < TURN_DEGPS.gentle;
  // At a walking pace, a raw field is a phone's: a boat's instruments give a heading.
  const carried = fastMps < FASTEST_MPS.walker && hasKnownValue(compass.samples.fieldX);
  if (cruises && gentle && !carried && fastMps < FASTEST_MPS.displacementBoat) return 'boat';
  if (fastMps < FASTEST_MPS.walker) return 'walker';
  if (median(ratesDegps) > TURN_DEGPS.circling && fastMps < FASTEST_MPS.boat) return 'car';
  const current = fitCurrent(pairs, null);
  if (current.mean && turnsCompassToo(signals, current)) return fastMps > FASTEST_MPS.boat ? 'plane' : 'boat';
  const pullsMps2 = ratesDegps.map((degps, i) => degps * RAD_PER_DEG * pairs.speedMps[i]);
  return cruises && slowMps > FASTEST_MPS.boat && quantile(pullsMps2, 0.85) > BANKED_TURN_MPS2 ? 'plane' : 'car';
}

/** A slope or a habit of the driver's also makes the speed depend on the direction, but sets nothing sideways. */
export function turnsCompassToo(signals: Signals, current: CurrentFit): boolean {
  return mismatchDeg(throughWater(signals, current)) < 0.85 * mismatchDeg(signals);
}

export function throughWater(signals: Signals, current: CurrentFit): Signals {
  return { ...signals, pairs: { ...signals.pairs, azimuthDeg: current.courseDeg(signals.pairs) } };
}

/** The scatter of the acceleration's size, by the first sensor that gives it. NaN without one. */
export function bounceOf(inertial: Inertial[]): number {
  const bouncesMps2 = inertial.map(({ source, samples: { length, accelerationX, accelerationY, accelerationZ } }) => {
    if (source.accelerationUnit !== 'm/s2') return Number.NaN;
    const sizes = Float64Array.from(staggeredIndices(length, 1000), (i) =>
      Math.hypot(accelerationX[i], accelerationY[i], accelerationZ[i]),
    );
    return (quantile(sizes, 0.84) - quantile(sizes, 0.16)) / 2;
  });
  return bouncesMps2.find((mps2) => mps2 >= 0) ?? Number.NaN;
}
