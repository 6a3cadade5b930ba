import { looksTrue, offsetFromCourses, possibleSenses, toHeadingDeg } from '../../decode/units/direction.ts';
import { wrap360Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import type { Compass } from '../../model/compass.ts';
import type { Track } from '../../model/track.ts';

const LEAST_SPEED_MPS = 1;
const MOST_PAIRS = 2000;
const ORIGINS = { nwu: 'north', enu: 'east' };

/**
 * Settles by the track what a table left open about its heading, and asks what the track cannot settle.
 * A heading whose convention is stated is never changed: a contradiction there is a fault, and the diagnosis finds it.
 */
export function checkHeading<Kind extends Compass>(
  compass: Kind,
  track: Track | undefined,
): { compass: Kind; warnings: string[] } {
  const { assumed, ...source } = compass.source;
  if (!assumed) return { compass, warnings: [] };
  const { headingsDeg, coursesDeg } = pairWithCourses(compass, track);
  const warnings: string[] = [];
  const senses = assumed.sense ? possibleSenses(headingsDeg, coursesDeg) : (['clockwise'] as const);
  const [sense] = senses;
  let { samples } = compass;
  if (sense !== 'clockwise') {
    samples = {
      ...samples,
      headingDeg: samples.headingDeg.map((angleDeg) => wrap360Deg(toHeadingDeg(angleDeg, sense))),
    };
    const doubt =
      senses.length > 1 ? ', which the track does not confirm (--map heading=COLUMN:nwu-deg for north)' : '';
    warnings.push(
      `The heading of ${source.name} turns against the track, so it is read anticlockwise from ${ORIGINS[sense]}${doubt}.`,
    );
  } else if (senses.length > 1 && assumed.sense) warnings.push(assumed.sense);
  const fit = offsetFromCourses(
    headingsDeg.map((angleDeg) => toHeadingDeg(angleDeg, sense)),
    coursesDeg,
  );
  if (assumed.north && looksTrue(fit)) warnings.push(assumed.north);
  return { compass: { ...compass, source, samples }, warnings };
}

function pairWithCourses(
  { samples }: Compass,
  track: Track | undefined,
): { headingsDeg: number[]; coursesDeg: number[] } {
  const pairs = { headingsDeg: [] as number[], coursesDeg: [] as number[] };
  if (!track) return pairs;
  const moving = Uint32Array.from(track.timeS.keys()).filter((row) => track.speedMps[row] >= LEAST_SPEED_MPS);
  const { timeS } = samples;
  const withinS = longestStepS(timeS);
  for (let i = 0, stride = Math.ceil(moving.length / MOST_PAIRS); i < moving.length; i += stride) {
    const epochS = track.timeS[moving[i]];
    const after = firstIndexFrom(timeS, epochS);
    const nearest = epochS - timeS[after - 1] < timeS[after] - epochS ? after - 1 : after;
    if (!(Math.abs(timeS[nearest] - epochS) <= withinS)) continue;
    pairs.headingsDeg.push(samples.headingDeg[nearest]);
    pairs.coursesDeg.push(track.azimuthDeg[moving[i]]);
  }
  return pairs;
}
