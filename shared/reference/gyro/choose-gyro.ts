import { hasKnownValue } from '../../math/series/table.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { Course } from './course.ts';
import { GyroIntegral } from './gyro-integral.ts';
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
