import { expect, test } from 'vitest';
import { estimateFrom, regress } from '../../../shared/math/least-squares.ts';

// Anscombe's first set (1973): y = 3.00 + 0.500 x, and Σ (e / (1 − h))² is 20.58.
const X = Float64Array.of(10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5);
const Y = Float64Array.of(8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68);
const ONES = X.map(() => 1);
const ROWS = [...X.keys()];

test('a line, what it misses held out, and an interval that holds the slope', () => {
  const fit = regress([ONES, X], Y, ONES, ROWS).heldOut();
  expect([...fit.coefficients, fit.loss]).toEqual([
    expect.closeTo(3, 3),
    expect.closeTo(0.5, 3),
    expect.closeTo(20.58, 2),
  ]);
  // The textbook standard error is 0.118.
  expect(estimateFrom(fit, ([, slope]) => slope).sigma).toBeCloseTo(0.118, 1);
});

test('a coefficient that is given is kept, and the others make up for it', () => {
  const { coefficients } = regress([ONES, X], Y, ONES, ROWS).heldOut([0], new Map([[1, 1]]));
  expect(coefficients).toEqual([expect.closeTo(7.5 - 9, 2), 1]);
});

test('a column that repeats another is not determined, unless a prior holds it', () => {
  expect(regress([ONES, X, X], Y, ONES, ROWS).solve()).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  expect(regress([ONES, X, X], Y, ONES, ROWS, [0, 0, 1]).solve()).toEqual(
    [3, 0.5, 0].map((value) => expect.closeTo(value, 3)),
  );
});
