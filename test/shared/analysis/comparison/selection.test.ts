import { expect, test } from 'vitest';
import { analyzeSynthetic, type Leg } from '../../../support/synthetic-drive.ts';

/** 30 s slow, 100 s straight, 30 s turning, 40 s straight and 10 s in reverse. */
const LEGS: Leg[] = [
  [30, 0.6],
  [100, 10],
  [30, 10, 12],
  [40, 10],
  [10, -2],
];
const passingSteel = (x, y, z, timeS) => (timeS >= 50 && timeS < 70 ? [x, y, 2 * z] : [x, y, z]);
const analyze = (settings) => analyzeSynthetic(LEGS, { sensor: passingSteel }, settings);

test.each([
  ['by default, the speed limit and reversing', {}, {}],
  ['with reversing kept', { selection: { excludeReversing: false } }, { reversing: undefined }],
  ['a disturbed field', { selection: { maxFieldErrorPercent: 20 } }, { disturbed: 20 }],
  ['a marked span', { spans: [{ startS: 40, endS: 49, mark: 'exclude' }] }, { marked: 10 }],
])('%s: every epoch is counted under its reason', (_, settings, expected) => {
  const { epochs, pairs, exclusions } = analyze(settings);
  const counted = Object.entries(exclusions).filter(([, count]) => count > 0);
  expect(Object.fromEntries(counted)).toEqual({ slow: 30, reversing: 10, ...expected });
  expect([epochs, pairs]).toEqual([210, counted.reduce((left, [, count]) => left - count, 210)]);
});

test('a limit on the turn rate leaves out the turn, and the jump into reverse', () => {
  expect(analyze({ selection: { maxTurnRateDegps: 5 } }).exclusions.turning).toBeCloseTo(32, -0.7);
});

test('a selection that leaves nothing gives the reasons', () => {
  expect(() => analyze({ selection: { minFixQuality: 5 } })).toThrow(/30 below the speed limit, 180 fix quality/);
});
