import { expect, it } from 'vitest';
import { FORMS, SWAY } from '../../../../shared/gnss/smoother/assumptions.ts';
import { routinesFor } from '../../../../shared/gnss/smoother/elimination.ts';
import * as place from '../../../../shared/gnss/smoother/node.ts';
import { MIDDLE, SHARED, UNKNOWNS } from '../../../../shared/gnss/smoother/unknowns.ts';
import { SeededRandom } from '../../../../shared/math/statistics/random.ts';

const NODES = 3;
const SIZE = NODES * UNKNOWNS;
const RIDGE = 1e-6;

/** The column of a node's unknown in the whole problem. */
function columnOf(node, unknown) {
  const earlier = [...SHARED].find(([, there]) => there === unknown);
  return node > 0 && earlier ? (node - 1) * UNKNOWNS + earlier[0] : node * UNKNOWNS + unknown;
}

/** By Gauss and Jordan. */
function inverted(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => +(i === j))]);
  for (let i = 0; i < SIZE; i++) {
    const pivotRow = rows[i].map((value) => value / rows[i][i]);
    for (let k = 0; k < SIZE; k++)
      rows[k] = rows[k].map((value, j, row) => (k === i ? pivotRow[j] : value - row[i] * pivotRow[j]));
  }
  return rows.map((row) => row.slice(SIZE));
}

it.each([false, true])('solves and fits as the dense inverse does (late Doppler: %s)', (lagged) => {
  const random = new SeededRandom(1);
  const states = Array.from({ length: NODES + 1 }, () => new Float64Array(place.STATE_SIZE));
  const normal = Array.from({ length: SIZE }, (_, i) => Array.from({ length: SIZE }, (_, j) => (i === j ? RIDGE : 0)));
  const right = Array(SIZE).fill(0);
  const add = (row, weight, value) => {
    for (const [i, a] of row) {
      right[i] += weight * a * value;
      for (const [j, b] of row) normal[i][j] += weight * a * b;
    }
  };
  const assumptions = [];
  for (const [node, state] of states.slice(0, NODES).entries()) {
    for (const [slot, { terms }] of FORMS.entries()) {
      const at = slot * place.ASSUMED_FIELDS;
      const factors = terms.map((_, i) => (!lagged && SWAY.includes(slot) && i < 2 ? 0 : random.gaussian()));
      const [weight, value] = [1 + random.uniform(), random.gaussian()];
      state.set(factors, at + place.COEFFICIENTS);
      [state[at + place.WEIGHT], state[at + place.VALUE]] = [weight, value];
      const row = terms.map((unknown, i) => [columnOf(node, unknown), factors[i]]);
      add(row, weight, value);
      assumptions.push({ state, at, row, value });
    }
    // What a Doppler sees, and what a phase step sees: [unknown, share] for east, north, up and clock.
    const doppler = [[[0, 1]], [[1, 1]], [[2, 1]], [[18, 1]]];
    const simpson = (axis) => [1, 4, 1].map((sixths, i) => [8 + 3 * i + axis, sixths / 6]);
    for (const [kind, seen] of [doppler, [simpson(0), simpson(1), simpson(2), [[3, 1]]]].entries()) {
      for (let signal = 0; signal < 6; signal++) {
        const [a, value] = [[random.gaussian(), random.gaussian(), random.gaussian(), 1], random.gaussian()];
        add(
          seen.flatMap((terms, i) => terms.map(([unknown, share]) => [columnOf(node, unknown), share * a[i]])),
          1,
          value,
        );
        const block = [...a.flatMap((x, i) => a.slice(0, i + 1).map((y) => x * y)), ...a.map((x) => x * value)];
        for (const [i, each] of block.entries()) state[place.BLOCKS + kind * place.BLOCK_SIZE + i] += each;
      }
    }
  }

  const { eliminate, substitute } = routinesFor(lagged);
  const nothing = new Float64Array(place.STATE_SIZE);
  for (let node = 0; node <= NODES; node++) eliminate(states[node], states[node - 1] ?? nothing);
  for (let node = NODES; node >= 0; node--) substitute(states[node], states[node + 1] ?? nothing);

  const inverse = inverted(normal);
  const solution = inverse.map((row) => row.reduce((sum, each, j) => sum + each * right[j], 0));
  for (let node = 0; node < NODES; node++) {
    const east = columnOf(node, MIDDLE);
    expect(states[node][place.SOLUTION + MIDDLE]).toBeCloseTo(solution[east], 6);
    expect(states[node][place.MIDDLE_COVARIANCE + 1]).toBeCloseTo(inverse[east][east + 1], 6);
  }
  for (const { state, at, row, value } of assumptions) {
    const fitted = row.reduce((sum, [i, a]) => row.reduce((inner, [j, b]) => inner + a * b * inverse[i][j], sum), 0);
    expect(state[at + place.FITTED]).toBeCloseTo(fitted, 6);
    expect(state[at + place.RESIDUAL]).toBeCloseTo(
      row.reduce((rest, [i, a]) => rest - a * solution[i], value),
      6,
    );
  }
});
