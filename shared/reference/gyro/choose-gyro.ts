import { hasKnownValue } from '../../math/series/table.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { Course } from './course.ts';
import { MountingSearch } from './gyro-mounting.ts';
import { GyroSensor } from './gyro-sensor.ts';

type MountedGyro = { inertial: Inertial; sensor: GyroSensor };

/** The gyros that can be paired with the track, the likeliest first. */
export function usableGyros(inertials: Inertial[] = []): Inertial[] {
  return inertials.filter(
    ({ alignment, samples }) =>
      alignment !== 'none' && [samples.rateZ, samples.rateY, samples.rateX].some(hasKnownValue),
  );
}

/** The first gyro that the drive's turns bear out, or else the first whose format says how to read it. */
export function mountGyro(gyros: Inertial[], courses: Course[]): MountedGyro | undefined {
  let unconfirmed: MountedGyro | undefined;
  for (const inertial of usableGyros(gyros)) {
    const search = new MountingSearch(inertial.source);
    for (let row = 0; row < inertial.samples.length; row++) search.gyro.push(inertial.samples, row);
    for (const course of courses) search.push(course);
    const { gyro, mounting } = search;
    if (mounting?.confirmed) return { inertial, sensor: new GyroSensor(gyro, mounting) };
    if (mounting) unconfirmed ??= { inertial, sensor: new GyroSensor(gyro, mounting) };
  }
  return unconfirmed;
}
