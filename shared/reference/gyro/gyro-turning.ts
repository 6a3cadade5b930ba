import { chooseTrack } from '../../drive/tracks/choose-track.ts';
import { type AngleSeries, angleSeries } from '../../math/series/angle-series.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { findGaps } from '../../math/series/sampling.ts';
import type { Drive } from '../../model/drive.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { Track } from '../../model/track.ts';
import { mountGyro, usableGyros } from './choose-gyro.ts';
import { CoursePicker } from './course.ts';
import { BIAS, SCALE } from './gyro-sensor.ts';
import { SmoothedHeading } from './sensor-heading.ts';

const latest = new LatestResult<AngleSeries | null>();

/** Worked out once for a drive, whichever compass is chosen. */
export function gyroTurning(drive: Drive): AngleSeries | null {
  const { inertial, tracks } = drive;
  if (!inertial || usableGyros(inertial).length === 0 || Object.keys(tracks).length === 0) return null;
  return latest.of(inertial, [], () => gyroTurningAlong(chooseTrack(drive, 'best').track, inertial));
}

/**
 * How far a gyro has turned clockwise about the vertical, unwrapped and at its times as logged. The unfiltered track
 * gives its unit, sign and bias, and no compass has a part. Null without a gyro, or when nothing shows how to read it.
 */
export function gyroTurningAlong(track: Track, gyros: Inertial[]): AngleSeries | null {
  const courses = new CoursePicker().pick(track);
  const { inertial, sensor } = mountGyro(gyros, courses) ?? {};
  if (!inertial || !sensor) return null;
  const { states } = new SmoothedHeading(sensor, courses);
  const timeS = Float64Array.from(sensor.history.timesS);
  const turnedDeg = new Float64Array(timeS.length);
  for (let i = 1; i < timeS.length; i++) {
    const driftDeg = states.at(BIAS, timeS[i]) * (timeS[i] - timeS[i - 1]);
    const stepDeg = sensor.angleDeg(timeS[i]) - sensor.angleDeg(timeS[i - 1]);
    turnedDeg[i] = turnedDeg[i - 1] + stepDeg * (1 + states.at(SCALE, timeS[i])) - driftDeg;
  }
  // What was turned in a gap is unknown.
  const breaksS = [...inertial.breaksS, ...findGaps(timeS).map(({ endS }) => endS)].sort((a, b) => a - b);
  return angleSeries(timeS, turnedDeg, breaksS);
}
