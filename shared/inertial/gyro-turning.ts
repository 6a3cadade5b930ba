import { chooseTrack } from '../drive/tracks/choose-track.ts';
import type { Drive } from '../records/drive.ts';
import type { Inertial } from '../records/inertial.ts';
import { findGaps } from '../series/sampling.ts';
import { hasKnownValue } from '../series/table.ts';
import { type Course, CoursePicker } from './course.ts';
import { GyroIntegral } from './gyro-integral.ts';
import { MountingSearch } from './gyro-mounting.ts';
import { BIAS, GyroSensor, SCALE } from './gyro-sensor.ts';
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

export function coursesOf(drive: Drive): Course[] {
  return new CoursePicker().pick(chooseTrack(drive, 'best').track);
}

/** The gyros that can be paired with the track, the likeliest first. */
export function gyrosOf(drive: Drive): Inertial[] {
  return (drive.inertial ?? []).filter(
    ({ alignment, samples }) =>
      alignment !== 'none' && [samples.rateZ, samples.rateY, samples.rateX].some(hasKnownValue),
  );
}

/** The first gyro that the drive's turns bear out, or else the first whose format says how to read it. */
export function mountGyro(drive: Drive, courses: Course[]): { inertial: Inertial; sensor: GyroSensor } | undefined {
  let unconfirmed: { inertial: Inertial; sensor: GyroSensor } | undefined;
  for (const inertial of gyrosOf(drive)) {
    const integral = new GyroIntegral(inertial.source);
    for (let row = 0; row < inertial.samples.length; row++) integral.push(inertial.samples, row);
    const search = new MountingSearch(integral);
    for (const course of courses) search.push(course);
    const { mounting } = search;
    if (mounting?.confirmed) return { inertial, sensor: new GyroSensor(integral, mounting) };
    if (mounting) unconfirmed ??= { inertial, sensor: new GyroSensor(integral, mounting) };
  }
  return unconfirmed;
}

const turnings = new WeakMap<Inertial[], GyroTurning | null>();

/** Null without a gyro, or when nothing shows how to read it. Worked out once for a drive, whichever compass is chosen. */
export function gyroTurning(drive: Drive): GyroTurning | null {
  if (!drive.inertial || gyrosOf(drive).length === 0 || Object.keys(drive.tracks).length === 0) return null;
  if (!turnings.has(drive.inertial)) turnings.set(drive.inertial, findTurning(drive));
  return turnings.get(drive.inertial) ?? null;
}

function findTurning(drive: Drive): GyroTurning | null {
  const courses = coursesOf(drive);
  const { inertial, sensor } = mountGyro(drive, courses) ?? {};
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
