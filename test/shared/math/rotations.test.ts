import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  angleBetweenDeg,
  apply,
  diagonal,
  eulerOf,
  inverse,
  multiply,
  nearestRotation,
  rotationFromAxes,
  rotationFromEuler,
  rotationFromQuaternion,
  rotationFromVector,
  rotationVectorRad,
} from '../../../shared/math/rotations.ts';

const near = (values) => values.flat().map((value) => expect.closeTo(value, 6));
const angles = fc.tuple(
  fc.integer({ min: -179, max: 179 }),
  fc.integer({ min: -89, max: 89 }),
  fc.integer({ min: 1, max: 359 }),
);

test('yaw turns the nose east, pitch raises it, and roll lowers the right wing', () => {
  expect(apply(rotationFromEuler([0, 0, 90]), [1, 0, 0])).toEqual(near([0, 1, 0]));
  expect(apply(rotationFromEuler([0, 90, 0]), [1, 0, 0])).toEqual(near([0, 0, -1]));
  expect(apply(rotationFromEuler([90, 0, 90]), [0, 1, 0])).toEqual(near([0, 0, 1]));
});

test('a third of a turn about the diagonal takes x to y, however it is written', () => {
  const cycle = near([0, 0, 1, 1, 0, 0, 0, 1, 0]);
  const angleRad = (2 * Math.PI) / 3 / Math.sqrt(3);
  expect(rotationFromQuaternion([2, 2, 2, 2]).flat()).toEqual(cycle);
  expect(rotationFromVector([angleRad, angleRad, angleRad]).flat()).toEqual(cycle);
  expect(rotationFromAxes({ forward: '+z', down: '+y' }).flat()).toEqual(cycle);
});

test('each form gives the rotation back, and so does the polar decomposition', () => {
  const iron = diagonal([1.2, 0.9, 1], [0.1, -0.05, 0.02]);
  fc.assert(
    fc.property(angles, (euler) => {
      const rotation = rotationFromEuler(euler);
      expect(eulerOf(rotation)).toEqual(near(euler));
      expect(nearestRotation(multiply(iron, rotation)).flat()).toEqual(near(rotation));
      expect(multiply(inverse(iron), multiply(iron, rotation)).flat()).toEqual(near(rotation));
      fc.pre(angleBetweenDeg(rotation, diagonal([1, 1, 1])) < 179);
      expect(rotationFromVector(rotationVectorRad(rotation)).flat()).toEqual(near(rotation));
    }),
  );
});
