import { type Sense, toHeadingDeg } from '../../decode/units/direction.ts';
import { DEG_PER_RAD, wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { knownRows } from './restate.ts';

/** What 16 bits span in the steps that devices count angles in: 0.0001 rad, 1/128°, 0.01°, 1/16°, 0.1° and 1°. */
const SPANS_DEG = [1e-4 * DEG_PER_RAD, 1 / 128, 0.01, 1 / 16, 0.1, 1].map((stepDeg) => stepDeg * 2 ** 16);
const SENSES: Sense[] = ['clockwise', 'nwu', 'enu'];
const ROUNDING_DEG = 0.5;
/** A full turn, and a declination that was added to it. */
const LARGEST_ANGLE_DEG = 400;
/** A sweep goes most of the way round. It needs less only if it is fast, and the track does not turn with it. */
const LEAST_SWEEP_DEG = { usual: 300, contradicted: 240 };
/** A vehicle can spin at less. A slower sweep must also be a straight line in time, and contradict the track. */
const FAST_DEGPS = 120;
const LEAST_STRAIGHT_SHARE = 0.7;

/** A heading or course as its log wrote it, without the rows that lack one. */
interface Series {
  deg: Float64Array;
  timeS(i: number): number;
  /** Where the vehicle was going then, or NaN. */
  trackDeg(i: number): number;
}

/** Repairs what is certain in a column of directions, and takes what is impossible as unknown. Each says so. */
export function screenAngles(
  subject: string,
  timeS: Float64Array,
  statedDeg: Float64Array,
  trackDegAt: (row: number) => number,
): { anglesDeg: Float64Array; warnings: string[] } {
  const all = knownRows(statedDeg);
  const count = all.length;
  const deg = new Float64Array(count);
  let isPlain = true;
  for (let i = 0; i < count; i++) {
    deg[i] = statedDeg[all[i]];
    if (deg[i] < 0 || deg[i] >= 360) isPlain = false;
  }
  const series: Series = { deg, timeS: (i) => timeS[all[i]], trackDeg: (i) => trackDegAt(all[i]) };
  const found: [number, string][] = [
    [isPlain ? 0 : mendOverflow(deg), 'have overflowed a 16-bit number, and were repaired'],
    [isPlain ? 0 : dropImpossible(deg), 'leap far beyond a full turn. They are no angles, and were left out'],
    [
      mendSweeps(series, 0) || mendSweeps(series, 180),
      'were interpolated the long way round the circle, and were repaired',
    ],
  ];
  const warnings = found.flatMap(([rows, finding]) =>
    rows > 0 ? `${rows} of the ${count} ${subject} ${finding}.` : [],
  );
  if (warnings.length === 0 && isPlain) return { anglesDeg: statedDeg, warnings };
  const anglesDeg = statedDeg.slice();
  for (let i = 0; i < count; i++) anglesDeg[all[i]] = wrap360Deg(deg[i]);
  return { anglesDeg, warnings };
}

/** An unsigned angle that was read as signed, or the reverse, wraps at the span of 16 bits and not at 360°. */
function mendOverflow(deg: Float64Array): number {
  if (!deg.some((eachDeg) => eachDeg < 0 || eachDeg > 360)) return 0;
  for (const spanDeg of SPANS_DEG) {
    for (const sense of SENSES) {
      for (const leastDeg of [0, -180]) {
        const mend = (eachDeg: number): number => {
          const written = toHeadingDeg(eachDeg, sense);
          const [isLow, isHigh] = leastDeg === 0 ? [written < 0, false] : [false, written > spanDeg / 2];
          const meant = written + (isLow ? spanDeg : isHigh ? -spanDeg : 0);
          const fits = Math.abs(written - (leastDeg === 0 ? 0 : spanDeg / 2)) < spanDeg / 2 + ROUNDING_DEG;
          if (!fits || Math.abs(meant - leastDeg - 180) > 180 + ROUNDING_DEG) return Number.NaN;
          return meant === written ? eachDeg : toHeadingDeg(meant, sense);
        };
        if (deg.some((eachDeg) => Number.isNaN(mend(eachDeg)))) continue;
        const mended = deg.map(mend);
        if (!isSmoother(mended, deg)) continue;
        const count = mended.filter((eachDeg, i) => eachDeg !== deg[i]).length;
        deg.set(mended);
        return count;
      }
    }
  }
  return 0;
}

/** Whether the repair takes away the kinks at those steps where it begins and ends. */
function isSmoother(mended: Float64Array, stated: Float64Array): boolean {
  const kinkDeg = (deg: Float64Array, i: number): number => {
    const [before, step, after] = [i - 1, i, i + 1].map((at) => wrap180Deg(deg[at] - deg[at - 1]));
    return Math.abs(step - (before + after) / 2);
  };
  let [seams, mendedDeg, statedDeg] = [0, 0, 0];
  for (let i = 2; i < stated.length - 1; i++) {
    if ((mended[i] === stated[i]) === (mended[i - 1] === stated[i - 1])) continue;
    [seams, mendedDeg, statedDeg] = [seams + 1, mendedDeg + kinkDeg(mended, i), statedDeg + kinkDeg(stated, i)];
  }
  // One kink may be the vehicle's own, unless the values also go beyond every convention.
  const isOdd =
    stated.some((eachDeg) => eachDeg < -180 - ROUNDING_DEG || eachDeg > 360 + ROUNDING_DEG) ||
    (stated.some((eachDeg) => eachDeg > 180 + ROUNDING_DEG) && stated.some((eachDeg) => eachDeg < 0));
  return seams >= (isOdd ? 1 : 2) && mendedDeg < statedDeg / 2;
}

/** An angle that counts whole turns gets beyond 360° step by step. */
function dropImpossible(deg: Float64Array): number {
  const isBeyond = (eachDeg: number): boolean => Math.abs(eachDeg) > LARGEST_ANGLE_DEG;
  let balance = 0;
  for (let i = 1; i < deg.length; i++)
    if (isBeyond(deg[i]) !== isBeyond(deg[i - 1])) balance += Math.abs(deg[i] - deg[i - 1]) > 90 ? 1 : -1;
  if (balance <= 0) return 0;
  const count = deg.filter(isBeyond).length;
  deg.set(deg.map((eachDeg) => (isBeyond(eachDeg) ? Number.NaN : eachDeg)));
  return count;
}

/** Interpolated or averaged as a plain number, an angle sweeps back round the circle each time that it wraps. */
function mendSweeps(series: Series, seamDeg: number): number {
  const { deg } = series;
  const plain = (i: number): number => wrap360Deg(deg[i] - seamDeg);
  const sweeps: Run[] = [];
  let wraps = 0;
  for (const run of farRuns(deg, seamDeg)) {
    const { from, to } = run;
    const sweptDeg = Math.abs(run.sweptDeg);
    const stepsDeg = Array.from({ length: to - from }, (_, i) => Math.abs(plain(from + i + 1) - plain(from + i)));
    if (stepsDeg.some((stepDeg) => stepDeg > sweptDeg - 10)) wraps++;
    else if (isSweep(series, from, stepsDeg, sweptDeg)) sweeps.push(run);
  }
  // An angle that often wraps in one step was not interpolated, and what it shows is the sensor's own.
  if (wraps > sweeps.length / 2) return 0;
  for (const { from, to, fromDeg, sweptDeg } of sweeps)
    for (let i = from + 1; i < to; i++) deg[i] = deg[from] + ((plain(i) - fromDeg) / sweptDeg) * wrap180Deg(sweptDeg);
  return sweeps.reduce((sum, { from, to }) => sum + to - from - 1, 0);
}

type Run = Record<'from' | 'to' | 'fromDeg' | 'sweptDeg', number>;

/** Where the angle, as a plain number counted from the seam, goes one way far enough to be a sweep. */
function farRuns(deg: Float64Array, seamDeg: number): Run[] {
  const runs: Run[] = [];
  let fromDeg = wrap360Deg(deg[0] - seamDeg);
  let toDeg = fromDeg;
  for (let from = 0, to = 0; to < deg.length; to++) {
    const nextDeg = to + 1 < deg.length ? wrap360Deg(deg[to + 1] - seamDeg) : Number.NaN;
    const sweptDeg = toDeg - fromDeg;
    if (to > from && !((nextDeg - toDeg) * sweptDeg > 0)) {
      if (Math.abs(sweptDeg) > LEAST_SWEEP_DEG.contradicted) runs.push({ from, to, fromDeg, sweptDeg });
      from = to;
      fromDeg = toDeg;
    }
    toDeg = nextDeg;
  }
  return runs;
}

function isSweep({ deg, timeS, trackDeg }: Series, from: number, stepsDeg: number[], sweptDeg: number): boolean {
  const ratesDegps = stepsDeg.map((stepDeg, i) => stepDeg / (timeS(from + i + 1) - timeS(from + i)));
  let middle = 0;
  for (let soFarDeg = stepsDeg[0]; soFarDeg < sweptDeg / 2; ) soFarDeg += stepsDeg[++middle];
  const rateDegps = ratesDegps[middle];
  const farthest = from + Math.max(1, middle);
  const turnDeg = wrap180Deg(deg[farthest] - deg[from]);
  // Between zero and one, as the track shares all of the turn or none. NaN without a track.
  const unshared = Math.abs(wrap180Deg(turnDeg - trackDeg(farthest) + trackDeg(from)) / turnDeg);
  const isContradicted = unshared > 0.75;
  if (rateDegps > FAST_DEGPS) return isContradicted || (sweptDeg > LEAST_SWEEP_DEG.usual && Number.isNaN(unshared));
  const straightDeg = stepsDeg.reduce(
    (sum, stepDeg, i) => sum + (Math.abs(ratesDegps[i] / rateDegps - 1) < 0.02 ? stepDeg : 0),
    0,
  );
  return isContradicted && sweptDeg > LEAST_SWEEP_DEG.usual && straightDeg > LEAST_STRAIGHT_SHARE * sweptDeg;
}
