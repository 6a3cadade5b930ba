import { angleBetweenDeg, type EulerDeg, type Matrix3, rotationFromEuler } from '../../math/rotations.ts';

function yaws(roll: number, count: number): EulerDeg[] {
  return Array.from({ length: count }, (_, step) => [roll, 0, 45 * step]);
}

function rolls(pitch: number, ...rollsDeg: number[]): EulerDeg[] {
  return rollsDeg.map((roll) => [roll, pitch, 0]);
}

/** From the sensor's axes to the body's, by the numbers that ArduPilot and PX4 share. PX4's end at 40. */
export const STANDARD_ROTATIONS_DEG: EulerDeg[] = [
  ...[...yaws(0, 8), ...yaws(180, 8), ...yaws(90, 4), ...yaws(270, 4), ...rolls(90, 0), ...rolls(270, 0)],
  [0, 180, 90],
  [0, 180, 270],
  ...[...rolls(90, 90, 180, 270), ...rolls(180, 90, 270), ...rolls(270, 90, 180, 270)],
  [90, 180, 90],
  [90, 0, 270],
  [90, 68, 293],
  ...[...rolls(315, 0, 90), ...rolls(7, 0), ...rolls(0, 45, 315)],
];
export const STANDARD_ROTATIONS: Matrix3[] = STANDARD_ROTATIONS_DEG.map(rotationFromEuler);

/** Rotations closer than this differ by a misalignment. */
export const DISTINCT_DEG = 20;
const SAME_ROTATION_DEG = 0.01;

/** The lowest number of each. Two are repeats, and one is a pitch of 7°. */
export const DISTINCT_ROTATIONS: number[] = [...STANDARD_ROTATIONS.keys()].filter(
  (number) => nearestStandard(STANDARD_ROTATIONS[number]) === number,
);

/** The rotation that was flown, and then each standard one up to number `last` that is distinct from it. */
export function rotationsToTry(flown: Matrix3, last = Number.POSITIVE_INFINITY): Matrix3[] {
  const standard = DISTINCT_ROTATIONS.filter((number) => number <= last).map((number) => STANDARD_ROTATIONS[number]);
  return [flown, ...standard.filter((rotation) => angleBetweenDeg(rotation, flown) > DISTINCT_DEG)];
}

/** −1 if none is near. */
export function nearestStandard(rotation: Matrix3): number {
  return STANDARD_ROTATIONS.findIndex((standard) => angleBetweenDeg(standard, rotation) < DISTINCT_DEG);
}

/** The number of a standard rotation, by preference the one flown. −1 if it is none. */
export function standardNumber(rotation: Matrix3, flown: number): number {
  const isSame = (standard: Matrix3 | undefined): boolean =>
    !!standard && angleBetweenDeg(standard, rotation) < SAME_ROTATION_DEG;
  return isSame(STANDARD_ROTATIONS[flown]) ? flown : STANDARD_ROTATIONS.findIndex(isSame);
}
