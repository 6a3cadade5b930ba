import {
  fitsClearlyBetter,
  looksTrue,
  MOST_OFFSET_DEG,
  offsetFromCourses,
  possibleSenses,
  toHeadingDeg,
  UNRELATED_DEG,
} from '../../decode/units/direction.ts';
import { wrap360Deg } from '../../math/series/angles.ts';
import { longestStepS, nearestRow } from '../../math/series/sampling.ts';
import { thinned } from '../../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../../model/compass.ts';
import type { Track } from '../../model/track.ts';
import type { Arbiter } from './check-velocity.ts';
import { screenAngles } from './screen-angles.ts';

const LEAST_SPEED_MPS = 1;
const MOST_PAIRS = 2000;
const SENSES = {
  clockwise: 'clockwise from north (north-east-down)',
  nwu: 'anticlockwise from north (north-west-up)',
  enu: 'anticlockwise from east (east-north-up)',
};

/** Screens a heading, and settles by the track what a table left open about it. */
export function checkHeading<Kind extends Compass>(
  stated: Kind,
  track: Track | undefined,
): { compass: Kind; warnings: string[] } {
  const { timeS, headingDeg } = stated.samples;
  const withinS = track ? longestStepS(track.timeS) : 0;
  const trackDegAt = (row: number): number => {
    const epoch = track ? nearestRow(track.timeS, timeS[row], withinS) : -1;
    return track && track.speedMps[epoch] >= LEAST_SPEED_MPS ? track.azimuthDeg[epoch] : Number.NaN;
  };
  const screened = screenAngles(`headings of ${stated.source.name}`, timeS, headingDeg, trackDegAt);
  const { compass, warnings } = settleSense(
    { ...stated, samples: { ...stated.samples, headingDeg: screened.anglesDeg } },
    track,
  );
  return { compass, warnings: [...screened.warnings, ...warnings] };
}

/** A heading whose convention is stated is never changed: a contradiction there is a fault, and the diagnosis finds it. */
function settleSense<Kind extends Compass>(
  compass: Kind,
  track: Track | undefined,
): { compass: Kind; warnings: string[] } {
  const { assumed, ...source } = compass.source;
  if (!assumed) return { compass, warnings: [] };
  const [headingsDeg, coursesDeg] = pairWithCourses(compass, track);
  const warnings: string[] = [];
  const { readAs = 'clockwise' } = assumed;
  const asWritten = (angleDeg: number): number => toHeadingDeg(angleDeg, readAs);
  const senses = assumed.sense ? possibleSenses(headingsDeg.map(asWritten), coursesDeg) : [readAs];
  const sense = senses.includes(readAs) ? readAs : senses[0];
  const reread = (angleDeg: number): number => wrap360Deg(toHeadingDeg(asWritten(angleDeg), sense));
  let { samples } = compass;
  if (sense !== readAs) {
    samples = { ...samples, headingDeg: samples.headingDeg.map(reread) };
    const doubt =
      senses.length > 1 ? ', which the track does not confirm (--map heading=COLUMN:nwu-deg for north)' : '';
    warnings.push(`The heading of ${source.name} follows the track only if it is read ${SENSES[sense]}${doubt}.`);
  } else if (senses.length > 1 && assumed.sense) warnings.push(assumed.sense);
  const fit = offsetFromCourses(headingsDeg.map(reread), coursesDeg);
  if (assumed.north && looksTrue(fit)) warnings.push(assumed.north);
  return { compass: { ...compass, source, samples }, warnings };
}

function pairWithCourses(
  { samples }: Compass,
  track: Track | undefined,
): [headingsDeg: number[], coursesDeg: number[]] {
  if (!track) return [[], []];
  const moving = Int32Array.from(track.timeS.keys()).filter((row) => track.speedMps[row] >= LEAST_SPEED_MPS);
  const rows = [...thinned(moving, MOST_PAIRS)];
  return [nearestHeadingsDeg(samples, track.timeS, rows), rows.map((row) => track.azimuthDeg[row])];
}

function nearestHeadingsDeg({ timeS, headingDeg }: CompassTable, epochsS: Float64Array, rows: number[]): number[] {
  const withinS = longestStepS(timeS);
  return rows.map((row) => headingDeg[nearestRow(timeS, epochsS[row], withinS)] ?? Number.NaN);
}

/** Lets a compass decide between a course and positions: by which it turns with, or else by which it lies near. */
export function compassArbiter(samplesOf: () => CompassTable | undefined): Arbiter {
  return (rows, legs) => {
    const samples = samplesOf();
    if (!samples) return undefined;
    const middles = legs.map(({ from, to }) => (from + to) >> 1);
    const headingsDeg = nearestHeadingsDeg(samples, rows.timeS, middles);
    const witnessesDeg = [middles.map((row) => rows.courseDeg[row]), legs.map(({ azimuthDeg }) => azimuthDeg)];
    const [course, positions] = witnessesDeg.map((eachDeg) => offsetFromCourses(headingsDeg, eachDeg));
    if (fitsClearlyBetter(course.misfitDeg, positions.misfitDeg)) return 'course';
    if (fitsClearlyBetter(positions.misfitDeg, course.misfitDeg)) return 'positions';
    const [nearCourse, nearPositions] = [course, positions].map(
      ({ offsetDeg, misfitDeg }) => Math.abs(offsetDeg) < MOST_OFFSET_DEG && misfitDeg < UNRELATED_DEG,
    );
    return nearCourse === nearPositions ? undefined : nearCourse ? 'course' : 'positions';
  };
}
