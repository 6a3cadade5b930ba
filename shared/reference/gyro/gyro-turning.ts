import { chooseTrack } from '../../drive/tracks/choose-track.ts';
import { findGaps } from '../../math/series/sampling.ts';
import type { Drive } from '../../model/drive.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { Track } from '../../model/track.ts';
import { mountGyro, usableGyros } from './choose-gyro.ts';
import { CoursePicker } from './course.ts';
import { BIAS, SCALE } from './gyro-sensor.ts';
import { SmoothedHeading } from './sensor-heading.ts';

/** What a drive's gyro says of its turning. It owes nothing to any compass. */
export interface GyroTurning {
  source: string;
  /** On the drive's scale as logged, not shifted by the lag. */
  timeS: Float64Array;
  /** About the vertical, clockwise and unwrapped, from an arbitrary start. Unit, sign and bias are taken out. */
  turnedDeg: Float64Array;
  rateDegps: Float64Array;
  /** The first sample after each gap. What was turned in a gap is unknown. */
  breaksS: number[];
  /** The course at t matches `turnedDeg` at t − lagS: positive when the GNSS is late. NaN without turns enough. */
  lagS: number;
  /** The mean over the drive. */
  biasDegps: number;
  /** The turns of the course bore out the axis, sign and unit. Otherwise they are as the format states them. */
  confirmed: boolean;
}

const WORST_LAG_SIGMA_S = 0.18;

const turnings = new WeakMap<Inertial[], GyroTurning | null>();

/** Null without a gyro, or when nothing shows how to read it. Worked out once for a drive, whichever compass is chosen. */
export function gyroTurning(drive: Drive): GyroTurning | null {
  if (!drive.inertial || usableGyros(drive.inertial).length === 0 || Object.keys(drive.tracks).length === 0)
    return null;
  if (!turnings.has(drive.inertial))
    turnings.set(drive.inertial, gyroTurningAlong(chooseTrack(drive, 'best').track, drive.inertial));
  return turnings.get(drive.inertial) ?? null;
}

/** The same for an unfiltered track and the gyros on its time scale. */
export function gyroTurningAlong(track: Track, gyros: Inertial[]): GyroTurning | null {
  const courses = new CoursePicker().pick(track);
  const { inertial, sensor } = mountGyro(gyros, courses) ?? {};
  if (!inertial || !sensor) return null;
  const { states, lag } = new SmoothedHeading(sensor, courses);
  const timeS = Float64Array.from(sensor.timesS);
  const turnedDeg = new Float64Array(timeS.length);
  const rateDegps = new Float64Array(timeS.length);
  let biasDeg = 0;
  for (let i = 1; i < timeS.length; i++) {
    const driftDeg = states.at(BIAS, timeS[i]) * (timeS[i] - timeS[i - 1]);
    const stepDeg = sensor.angleDeg(timeS[i]) - sensor.angleDeg(timeS[i - 1]);
    turnedDeg[i] = turnedDeg[i - 1] + stepDeg * (1 + states.at(SCALE, timeS[i])) - driftDeg;
    biasDeg += driftDeg;
  }
  for (let i = 0; i < timeS.length; i++) {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, timeS.length - 1)];
    rateDegps[i] = (turnedDeg[after] - turnedDeg[before]) / (timeS[after] - timeS[before]);
  }
  return {
    source: inertial.source.name,
    timeS,
    turnedDeg,
    rateDegps,
    breaksS: [...new Set([...inertial.breaksS, ...findGaps(timeS).map(({ endS }) => endS)])].sort((a, b) => a - b),
    lagS: lag.sigmaS <= WORST_LAG_SIGMA_S ? lag.lagS : Number.NaN,
    biasDegps: biasDeg / (sensor.latestS - sensor.firstS),
    confirmed: sensor.mounting.confirmed,
  };
}
