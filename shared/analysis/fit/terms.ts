import { harmonics } from '../../compass/profile/deviation.ts';
import { predicted } from '../../math/least-squares.ts';
import { angleSeries, ratesAt } from '../../math/series/angle-series.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, usualIntervalS } from '../../math/series/sampling.ts';
import { blockMeans, mean, median, quantile, rootMeanSquare, thinned } from '../../math/statistics/samples.ts';
import type { Readings } from '../../model/readings.ts';
import type { Current, CurrentFit } from '../../reference/current.ts';
import { elapsed, SHORTEST_CHANGE_S, spanAction } from '../evidence/cause.ts';
import type { Traits } from '../evidence/platform.ts';
import type { SampledPairs } from '../evidence/signals.ts';
import { readingAt } from '../evidence/signals.ts';
import { bendsDeg } from '../evidence/turns.ts';
import type { Cause, FindingKind, Size } from '../types/finding.ts';

/** What the vehicle did at each pair. Its directions are free of the noise that is to be explained. */
export interface Motion extends SampledPairs {
  pointingDeg: Float64Array;
  /** What the compass read: the argument of its deviation. */
  readingDeg: Float64Array;
  turnRateDegps: Float64Array;
}

/** One cause, as columns of the linear model of reference − heading. */
export interface Term {
  kind: FindingKind;
  /** The calibration holds the first two. A change of the sensor stays in the error, and the vehicle's terms are taken out. */
  owner: 'sensor' | 'timing' | 'change' | 'vehicle';
  columnsAt(motion: Motion): Float64Array[];
  /** The mean square of a column whose coefficient is halved. It holds near zero what the drive does not determine. */
  ridge: number;
  /** The logarithm of the held-out loss must fall by this much. A rarer or more pliable cause costs more. */
  cost: number;
  /** What each coefficient can be on this platform. The drive must rule out a size that would change the calibration. */
  range?: [least: number, most: number];
  /** It changes slowly, as a compass's own wander does, and must stand clear of that. */
  slow?: boolean;
  /** A cause that has all but the same column on this drive. */
  twin?: FindingKind;
  unit: Size['unit'];
  size(coefficients: number[]): number;
  /** From this size it would matter on another route, however little it did on this one. */
  large?: number;
  describe?(size: number, coefficients: number[]): Partial<Cause>;
}

/** What the terms are made for. */
export interface Situation {
  motion: Motion;
  traits: Traits;
  readings: Readings;
  current: CurrentFit | null;
  oneHeading: boolean;
  showsLag: boolean;
  originS: number;
  /** The instant from which the bias, and the deviation too if `curve`, best take new values. NaN if there is none. */
  splitS(curve: boolean): number;
}

/** The drive may have this cause, but cannot show it. */
const HIDDEN = Number.POSITIVE_INFINITY;
/** Between the slowest and the fastest tenth, to tell a lag from a lever arm. */
const LEAST_SPEED_RATIO = 2.5;
/** Over less, a drift cannot be told from an ordinary wander, nor a new curve be seen at several headings. */
const SHORTEST_DRIFT_S = 120;
/** The most leeway in a moderate breeze. Wind pressure, and so leeway, grows faster than the wind. */
const LEEWAY = { mostDeg: 10, breezeMps: 7, mostStrength: 1.3, unloggedDeg: 6, steadyS: 120 };
/** About half a knot. */
export const LARGE_CURRENT_MPS = 0.25;

/** The terms that hold for the whole drive, and those of a change, whose instant is searched with the first. */
export const LASTING_TERMS = [latency, leverArm, deviation, drift, current, leeway, sea];
export const CHANGING_TERMS = [mountMoved, currentChanges];

/** A lag shows in proportion to the turn rate. Positive when the GNSS is late, as in a profile. */
function latency({ showsLag, oneHeading }: Situation): Term[] {
  return [
    {
      kind: 'latency',
      owner: 'timing',
      columnsAt: ({ turnRateDegps }) => [turnRateDegps.map((rate) => -rate)],
      ridge: 1e-6,
      cost: showsLag ? 0.02 : HIDDEN,
      range: showsLag ? undefined : [-0.5, 0.5],
      unit: 's',
      size: ([latencyS]) => latencyS,
      large: oneHeading ? undefined : 0.5,
      describe: (latencyS) => ({ evidence: { culprit: latencyS > 0 ? 'receiver' : 'compass', witness: 'azimuth' } }),
    },
  ];
}

/** An antenna ahead of the axle that does not steer swings sideways by turn rate × arm, against the speed. */
function leverArm({ motion: { speedMps }, traits, showsLag, oneHeading }: Situation): Term[] {
  if (!traits.leverArmM) return [];
  const oneSpeed = quantile(speedMps, 0.9) < LEAST_SPEED_RATIO * quantile(speedMps, 0.1);
  return [
    {
      kind: 'lever-arm',
      owner: 'vehicle',
      columnsAt: (motion) => [
        motion.turnRateDegps.map((rate, i) =>
          Math.max(-DEG_PER_RAD, Math.min(DEG_PER_RAD, rate / motion.speedMps[i] || 0)),
        ),
      ],
      ridge: 1e-6,
      // At one speed an arm differs from a lag by noise alone, which must not take the lag out of a calibration.
      cost: showsLag ? (oneSpeed ? 0.1 : 0.03) : HIDDEN,
      range: traits.leverArmM,
      twin: oneSpeed ? 'latency' : undefined,
      unit: 'm',
      size: ([armM]) => armM,
      large: oneHeading ? undefined : 2,
      describe(armM) {
        // The rate at which the antenna slips by one degree.
        const rateDegps = Number(Math.max(0.5, median(speedMps) / Math.abs(armM)).toPrecision(1));
        return { actions: [{ type: 'set-max-turn-rate', rateDegps }] };
      },
    },
  ];
}

/** B sin ψ + C cos ψ + D sin 2ψ + E cos 2ψ. Its size is half of its range over the headings driven. */
function deviation({ motion, oneHeading }: Situation): Term[] {
  if (oneHeading) return [];
  const some = harmonics(thinned(motion.readingDeg, 120));
  return [
    {
      kind: 'deviation',
      owner: 'sensor',
      columnsAt: ({ readingDeg }) => harmonics(readingDeg),
      ridge: 2e-4,
      cost: 0.06,
      unit: 'deg',
      size(coefficients) {
        const curveDeg = predicted(some, coefficients);
        return (Math.max(...curveDeg) - Math.min(...curveDeg)) / 2;
      },
    },
  ];
}

/** A heading that creeps with time, as a gyro's does. Positive clockwise. Any slow wander has a slope. */
function drift({ motion: { timeS } }: Situation): Term[] {
  if (timeS[timeS.length - 1] - timeS[0] < SHORTEST_DRIFT_S) return [];
  const middleS = mean(timeS);
  const columnsAt = (motion: Motion): Float64Array[] => [motion.timeS.map((atS) => (middleS - atS) / 60)];
  return [
    {
      kind: 'drift',
      owner: 'change',
      columnsAt,
      ridge: 1e-6,
      cost: 0.2,
      slow: true,
      unit: 'deg/min',
      size: ([rate]) => rate,
    },
  ];
}

/** What the velocities leave unknown of the current. It turns the course by its cross component over the speed. */
function current({ motion, traits, current, oneHeading }: Situation): Term[] {
  if (!current) return [];
  const gustMps = Math.min(traits.gustMps, current.gustMps);
  const mostMps = Math.min(traits.currentShare * median(motion.speedMps), Math.max(current.unknownMps, gustMps / 2));
  return [
    {
      ...currentTerm(() => 1),
      cost: oneHeading || current.mean ? HIDDEN : 0.12,
      range: [-mostMps, mostMps],
      describe: (_, [eastMps, northMps]) => aboutCurrent({ eastMps, northMps }),
    },
  ];
}

export function aboutCurrent(flow: Current): Partial<Cause> {
  return {
    current: flow,
    evidence: { directionDeg: wrap360Deg(Math.atan2(flow.eastMps, flow.northMps) * DEG_PER_RAD) },
  };
}

function currentTerm(shareAt: (timeS: number) => number): Term {
  return {
    kind: 'current',
    owner: 'vehicle',
    columnsAt: ({ timeS, pointingDeg, speedMps }) =>
      [90, 180].map((aheadDeg) =>
        pointingDeg.map(
          (deg, i) => (shareAt(timeS[i]) * DEG_PER_RAD * Math.sin((deg + aheadDeg) * RAD_PER_DEG)) / speedMps[i],
        ),
      ),
    ridge: 1e-3,
    cost: 0.15,
    slow: true,
    unit: 'm/s',
    size: (coefficients) => Math.hypot(...coefficients),
    large: LARGE_CURRENT_MPS,
    describe: () => ({ evidence: { unsteady: true } }),
  };
}

/** Where the velocities cannot show it, a tide that turns or a wind that shifts is likelier than a mount that moves. */
function currentChanges({ motion: { timeS }, current, splitS }: Situation): Term[] {
  if (!current || current.plain) return [];
  const [firstS, lastS, atS] = [timeS[0], timeS[timeS.length - 1], splitS(false)];
  return [
    ...(lastS - firstS < SHORTEST_DRIFT_S ? [] : [currentTerm((eachS) => (eachS - firstS) / (lastS - firstS) - 0.5)]),
    ...(Math.min(atS - firstS, lastS - atS) >= SHORTEST_CHANGE_S ? [currentTerm(stepAt(timeS, atS))] : []),
  ];
}

/** The wind pushes a boat to leeward. In one wind that has the very shape of the deviation's B and C. */
function leeway({ motion, traits, readings, oneHeading }: Situation): Term[] {
  if (!traits.afloat) return [];
  const term = { kind: 'leeway', owner: 'vehicle', ridge: 1e-7, unit: 'deg' } as const;
  const winds = windsOf(motion, readings);
  if (!winds) {
    const columnsAt = ({ pointingDeg }: Motion): Float64Array[] => harmonics(pointingDeg).slice(0, 2);
    return [
      {
        ...term,
        columnsAt,
        cost: HIDDEN,
        range: [-LEEWAY.unloggedDeg, LEEWAY.unloggedDeg],
        size: (sizes) => Math.hypot(...sizes),
      },
    ];
  }
  const endsS = winds.map(({ endS }) => endS);
  return [
    {
      ...term,
      columnsAt: ({ timeS, pointingDeg }) => [
        pointingDeg.map((deg, i) => {
          const { strength, fromDeg } = winds[Math.min(winds.length - 1, firstIndexFrom(endsS, timeS[i]))];
          return strength * Math.sin((deg - fromDeg) * RAD_PER_DEG) || 0;
        }),
      ],
      cost: oneHeading ? HIDDEN : 0.02,
      range: [0, LEEWAY.mostDeg],
      size: ([sizeDeg]) => sizeDeg * mean(winds.map(({ strength }) => strength)),
    },
  ];
}

/** The true wind of every few minutes, from whichever form the log has it in. */
function windsOf(motion: Motion, readings: Readings): { endS: number; fromDeg: number; strength: number }[] | null {
  const { timeS, pointingDeg, speedMps, length } = motion;
  const forms = [
    { angle: readings.windFromDeg, speed: readings.windMps, offBow: 0, apparent: 0 },
    { angle: readings.trueWindAngleDeg, speed: readings.windMps, offBow: 1, apparent: 0 },
    { angle: readings.apparentWindAngleDeg, speed: readings.apparentWindMps, offBow: 1, apparent: 1 },
  ];
  for (const { angle, speed, offBow, apparent } of forms) {
    const [anglesDeg, speedsMps] = [readingAt(angle, timeS), readingAt(speed, timeS)];
    if (!anglesDeg || !speedsMps) continue;
    const count = Math.min(length, Math.ceil((timeS[length - 1] - timeS[0]) / LEEWAY.steadyS));
    const [east, north] = [Math.sin, Math.cos].map((wave) => {
      const partsMps = pointingDeg.map(
        (deg, i) =>
          speedsMps[i] * wave((offBow * deg + anglesDeg[i]) * RAD_PER_DEG) -
          apparent * speedMps[i] * wave(deg * RAD_PER_DEG),
      );
      return blockMeans(partsMps, count);
    });
    return Array.from(east, (mps, block) => ({
      endS: timeS[Math.floor(((block + 1) * length) / count) - 1],
      fromDeg: Math.atan2(mps, north[block]) * DEG_PER_RAD,
      strength: Math.min(LEEWAY.mostStrength, (Math.hypot(mps, north[block]) / LEEWAY.breezeMps) ** 1.5),
    }));
  }
  return null;
}

/** Waves swing the antenna and yaw the hull in step with the roll, at any phase. A steady heel is no part of it. */
function sea({ motion, traits, readings: { rollDeg } }: Situation): Term[] {
  if (!traits.afloat || !rollDeg || !readingAt(rollDeg, motion.timeS)) return [];
  const roll = angleSeries(rollDeg.timeS, rollDeg.value);
  const reachS = Math.max(0.75, usualIntervalS(rollDeg.timeS));
  const columnsAt = ({ timeS }: Motion): Float64Array[] =>
    [-1, 1]
      .flatMap((side) => [ratesAt(roll, timeS, side * reachS, reachS), bendsDeg(roll, timeS, side * reachS, reachS)])
      .map((column) => column.map((value) => value || 0));
  const some = columnsAt(motion);
  return [
    {
      kind: 'sea',
      owner: 'vehicle',
      columnsAt,
      ridge: 1e-2,
      cost: 0.1,
      unit: 'deg',
      size: (coefficients) => rootMeanSquare(predicted(some, coefficients)),
    },
  ];
}

/** From one instant on, another bias, or another deviation curve as well. The instant was chosen to fit, so it costs. */
function mountMoved({ motion, traits, oneHeading, originS, splitS }: Situation): Term[] {
  const { timeS, length } = motion;
  return (oneHeading ? [false] : [false, true]).flatMap((curveChanged): Term[] => {
    const atS = splitS(curveChanged);
    if (!(Math.min(atS - timeS[0], timeS[length - 1] - atS) >= (curveChanged ? SHORTEST_DRIFT_S : SHORTEST_CHANGE_S)))
      return [];
    const row = firstIndexFrom(timeS, atS);
    const whole = ({ readingDeg }: Motion): Float64Array[] => [
      readingDeg.map(() => 1),
      ...(curveChanged ? harmonics(readingDeg) : []),
    ];
    const [step, after] = [stepAt(timeS, atS), whole(motion).map((column) => thinned(column.subarray(row), 200))];
    const sides = [
      { startS: timeS[0], endS: timeS[row - 1] },
      { startS: atS, endS: timeS[length - 1] },
    ];
    return [
      {
        kind: 'mount-moved',
        owner: 'change',
        columnsAt: (some) => whole(some).map((column) => column.map((value, i) => value * step(some.timeS[i]))),
        ridge: curveChanged ? 2e-4 : 1e-6,
        // A change of wind or tide also changes the curve.
        cost: curveChanged ? 0.4 + 2 * traits.currentShare : 0.25,
        slow: true,
        unit: 'deg',
        size: (coefficients) =>
          (curveChanged ? rootMeanSquare : mean)(predicted(after, coefficients).map((deg) => -deg)),
        large: 3,
        describe: () => ({
          ...elapsed(sides[1], originS),
          actions: sides.map((side) => spanAction('keep-span', side, originS)),
          evidence: { curveChanged },
        }),
      },
    ];
  });
}

/** A step of one whose mean is zero, so that the lasting terms stay those of the whole drive. */
function stepAt(timeS: Float64Array, atS: number): (timeS: number) => number {
  const shareAfter = 1 - firstIndexFrom(timeS, atS) / timeS.length;
  return (eachS) => Number(eachS >= atS) - shareAfter;
}
