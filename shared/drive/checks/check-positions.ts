import { AGREEING_DEG, usualErrorDeg } from '../../decode/units/direction.ts';
import { FASTEST_MPS, FEWEST_LEGS, findLegs, isWinding, type Leg, legBetween } from '../../decode/units/legs.ts';
import { contradictsUnit, fitSpeedsToLegs, unitMisfit } from '../../decode/units/speed.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { type Arbiter, compareCourse, MOST_DECLINATION_DEG } from './check-velocity.ts';
import { type Checked, describeSource, knownRows } from './restate.ts';

/** Beyond a step that multipath or a first fix may take. */
const LEAST_LEAP_M = 300;
/** A longer stay elsewhere is another drive. */
const MOST_WILD_SHARE = 0.25;
const CONTRADICTING_DEG = 20;
/** Another reading of the positions must leave at most this share of the contradictions. */
const MOST_REMAINING_SHARE = 0.25;
/** Minutes taken for hundredths shrink a speed to 0.6, and mph taken for km/h come within 3.5% of that. */
const MINUTES_TOLERANCE = 0.025;
const METRES_PER_DEG = 111_000;

/** Corrects positions that speed and course contradict, where one known mistake explains it. */
export function checkPositions(part: ReceiverPart, legs: Leg[], arbiter: Arbiter): Checked {
  const corrected = (rows: FixRows, finding: string): Checked => ({
    part: { ...part, rows },
    warnings: [`The positions of ${describeSource(part)} ${finding}, as its velocity shows. They were corrected.`],
  });
  const { rows } = part;
  const inMinutes = fromMinutes(rows, legs);
  if (inMinutes) return corrected(inMinutes, 'have minutes after the point, in place of decimals');
  const stated = compareCourse(rows, legs);
  const contradictions = (errorsDeg: number[]): number =>
    errorsDeg.filter((errorDeg) => Math.abs(errorDeg) > CONTRADICTING_DEG).length;
  const count = contradictions(stated.errorsDeg);
  // On one heading, a mirror looks like a magnetic track.
  const canTell = isWinding(stated.legs) || usualErrorDeg(stated.errorsDeg) > MOST_DECLINATION_DEG;
  if (count < FEWEST_LEGS || !canTell) return { part, warnings: [] };
  const explains = (other: FixRows): boolean => {
    const { errorsDeg } = compareCourse(
      other,
      stated.legs.map(({ from, to }) => legBetween(other, from, to)),
    );
    return usualErrorDeg(errorsDeg) < AGREEING_DEG && contradictions(errorsDeg) <= MOST_REMAINING_SHARE * count;
  };
  // A mirrored track is also a course that turns the other way. Loggers lose a sign far more often.
  const trusted = arbiter(rows, stated.legs);
  const signed = {
    ...rows,
    latDeg: withSigns(rows, 'latDeg', rows.vnMps),
    lonDeg: withSigns(rows, 'lonDeg', rows.veMps),
  };
  if (trusted !== 'positions' && explains(signed)) {
    const wrong = [signed.latDeg !== rows.latDeg && 'latitude', signed.lonDeg !== rows.lonDeg && 'longitude'];
    return corrected(signed, `are mirrored by a wrong sign of the ${wrong.filter(Boolean).join(' and the ')}`);
  }
  const swapped = { ...rows, latDeg: rows.lonDeg, lonDeg: rows.latDeg };
  if (trusted === 'course' && !rows.lonDeg.some((lonDeg) => Math.abs(lonDeg) > 90) && explains(swapped))
    return corrected(swapped, 'have latitude and longitude swapped');
  return { part, warnings: [] };
}

/** Some loggers divide NMEA's 4737.20 by 100 and call it degrees. */
function fromMinutes(rows: FixRows, legs: Leg[]): FixRows | undefined {
  const { timeS, latDeg, lonDeg, speedMps } = rows;
  if (!contradictsUnit(fitSpeedsToLegs(legs, timeS, speedMps), 'm/s')) return undefined;
  if ([latDeg, lonDeg].some((column) => column.some((deg) => Math.abs(deg % 1) >= 0.6))) return undefined;
  const toDegrees = (deg: number): number => Math.trunc(deg) + (deg % 1) / 0.6;
  const other = { ...rows, latDeg: latDeg.map(toDegrees), lonDeg: lonDeg.map(toDegrees) };
  const { mpsPerUnit } = fitSpeedsToLegs(findLegs(other), timeS, speedMps);
  return unitMisfit(mpsPerUnit, 'm/s') < MINUTES_TOLERANCE ? other : undefined;
}

/** Turns round each stretch of a coordinate that runs against its velocity. A sign may change at a leap, or at zero. */
function withSigns(rows: FixRows, name: 'latDeg' | 'lonDeg', velocityMps: Float64Array): Float64Array {
  let signed = rows[name];
  const known = knownRows(rows.latDeg);
  const deg = (i: number): number => rows[name][known[i]];
  for (let first = 0, end = 1, agreement = 0; end <= known.length; end++) {
    const strideDeg = Math.abs(deg(end) - deg(end - 1));
    const passesZero = Math.abs(deg(end - 1)) < strideDeg && Math.abs(deg(end - 2)) >= Math.abs(deg(end - 1));
    if (end < known.length && !passesZero && !isLeap(rows, known[end - 1], known[end])) {
      agreement += (deg(end) - deg(end - 1)) * velocityMps[known[end]] || 0;
      continue;
    }
    if (agreement < 0 && signed === rows[name]) signed = signed.slice();
    if (agreement < 0) for (const row of known.subarray(first, end)) signed[row] *= -1;
    [first, agreement] = [end, 0];
  }
  return signed;
}

/** Takes as unknown the positions that cannot be reached from the rest of the drive. */
export function checkWildFixes(part: ReceiverPart): Checked {
  const { rows } = part;
  const known = knownRows(rows.latDeg);
  const starts = [0];
  for (let i = 1; i < known.length; i++) if (isLeap(rows, known[i - 1], known[i])) starts.push(i);
  if (starts.length === 1) return { part, warnings: [] };
  const stretches = starts.map((start, i) => known.subarray(start, starts[i + 1]));
  const main = stretches.reduce((best, { length }, i) => (length > stretches[best].length ? i : best), 0);
  const [latDeg, lonDeg, heightM] = [rows.latDeg.slice(), rows.lonDeg.slice(), rows.heightM.slice()];
  let count = 0;
  for (const way of [1, -1]) {
    const [near, far] = way > 0 ? [0, -1] : [-1, 0];
    for (let i = main + way, trusted = stretches[main]; stretches[i]; i += way) {
      const isWild = isLeap(rows, trusted.at(far) as number, stretches[i].at(near) as number);
      if (!isWild || stretches[i].length > MOST_WILD_SHARE * known.length) trusted = stretches[i];
      else for (const row of stretches[i]) [latDeg[row], lonDeg[row], heightM[row], count] = [NaN, NaN, NaN, count + 1];
    }
  }
  if (count === 0) return { part, warnings: [] };
  return {
    part: { ...part, rows: { ...rows, latDeg, lonDeg, heightM } },
    warnings: [
      `${count} of the ${known.length} positions of ${describeSource(part)} are too far from the others to be reached, and were left out.`,
    ],
  };
}

function isLeap(rows: FixRows, a: number, b: number): boolean {
  const { timeS, latDeg, lonDeg } = rows;
  const reachM = LEAST_LEAP_M + FASTEST_MPS * Math.abs(timeS[b] - timeS[a]);
  const atMostM = METRES_PER_DEG * (Math.abs(latDeg[b] - latDeg[a]) + Math.abs(lonDeg[b] - lonDeg[a]));
  return atMostM > reachM && legBetween(rows, a, b).lengthM > reachM;
}
