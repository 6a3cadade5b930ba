import type { Table } from '../../math/series/table.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { Track } from '../../model/track.ts';
import { type AidedHeading, blend } from './blend.ts';
import { mountGyro, usableGyros } from './choose-gyro.ts';
import { CompassSensor, type CompassSeries } from './compass-sensor.ts';
import { type Course, CoursePicker, isParkedAt } from './course.ts';
import { HeadingTracker } from './heading-tracker.ts';
import { RestingHold } from './resting-hold.ts';
import { SmoothedHeading } from './sensor-heading.ts';

/** See `AidedHeading`. It is deliberately no `Track`, so that no comparison can take it. */
export type AidedHeadings = Table<'timeS' | 'headingDeg' | 'sigmaHeadingDeg'> &
  Pick<AidedHeading, 'usedCompass' | 'usedGyro'>;

/** Where the platform points at each compass sample, or without a compass at each of the gyro's. */
export function aidedHeadings(
  track: Track,
  gyros: Inertial[],
  compass: CompassSeries | null,
  causal: boolean,
): AidedHeadings {
  const courses = new CoursePicker().pick(track);
  const timeS = Float64Array.from(compass?.timeS ?? [...new Set(usableGyros(gyros)[0]?.samples.timeS)]);
  const headingAt = (causal ? lookingBack : lookingBothWays)(gyros, courses, compass);
  const [headingDeg, sigmaHeadingDeg] = [timeS.slice(), timeS.slice()];
  let [usedCompass, usedGyro] = [false, false];
  for (let i = 0; i < timeS.length; i++) {
    const heading = headingAt(timeS[i]);
    [headingDeg[i], sigmaHeadingDeg[i]] = [heading.headingDeg, heading.sigmaHeadingDeg];
    usedCompass ||= heading.usedCompass;
    usedGyro ||= heading.usedGyro;
  }
  return { length: timeS.length, timeS, headingDeg, sigmaHeadingDeg, usedCompass, usedGyro };
}

/** To be asked at rising times. */
type HeadingAt = (timeS: number) => AidedHeading;

/** A course from positions is known only once the next position is. */
function lookingBack(gyros: Inertial[], courses: Course[], compass: CompassSeries | null): HeadingAt {
  const live = new HeadingTracker();
  const [gyro] = usableGyros(gyros);
  let [course, heading, rate] = [0, 0, 0];
  return (timeS) => {
    while (course < courses.length && courses[course].timeS + courses[course].reachS <= timeS) {
      live.pushCourse(courses[course++]);
    }
    while (compass && compass.timeS[heading] <= timeS) live.pushHeading(compass, heading++);
    while (gyro && gyro.samples.timeS[rate] <= timeS) live.pushInertial(gyro, rate++);
    return live.headingAt(timeS);
  };
}

function lookingBothWays(gyros: Inertial[], courses: Course[], compass: CompassSeries | null): HeadingAt {
  const gyro = mountGyro(gyros, courses)?.sensor;
  const needle = new CompassSensor();
  for (let row = 0; compass && row < compass.timeS.length; row++) needle.push(compass, row);
  const byGyro = gyro && new SmoothedHeading(gyro, courses);
  const byCompass = Number.isNaN(needle.history.latestS) ? undefined : new SmoothedHeading(needle, courses);
  const hold = new RestingHold();
  let next = 0;
  return (timeS) => {
    while (next < courses.length && courses[next].timeS <= timeS) next++;
    const parked = isParkedAt(timeS, courses[next - 1]) && courses[next]?.parked !== false;
    return blend(byGyro?.at(timeS), byCompass && hold.steady(timeS, byCompass.at(timeS), parked, needle.wanderDeg));
  };
}
