import { expect, test } from 'vitest';
import { bearingText, clockText, signedText } from '../../../../shared/output/wording/numbers.ts';

test('a bearing never reads 360°, and an unknown one never reads 0°', () => {
  expect([359.94, 359.97, Number.NaN].map(bearingText)).toEqual(['359.9°', '0.0°', '–']);
});

test('a signed value has no negative zero', () => {
  expect([-0.04, -0.06, 2].map((value) => signedText(value, 1))).toEqual(['+0.0°', '−0.1°', '+2.0°']);
});

test('a duration shows hours only when it has some', () => {
  expect([59.9, 3599, 29_045].map(clockText)).toEqual(['0:59', '59:59', '8:04:05']);
});
