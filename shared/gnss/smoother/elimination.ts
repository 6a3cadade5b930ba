import { FORMS, SWAY } from './assumptions.ts';
import {
  ASSUMED_FIELDS,
  BLOCK_SIZE,
  BLOCKS,
  COEFFICIENTS,
  FACTOR,
  FITTED,
  MIDDLE_COVARIANCE,
  PASSED_BACK,
  PASSED_ON,
  RESIDUAL,
  SOLUTION,
  VALUE,
  WEIGHT,
} from './node.ts';
import { type Routine, StraightCode } from './straight-code.ts';
import { DOPPLER_CLOCK, END, MIDDLE, PHASE_CLOCK, SEEN, SHARED, START, UNKNOWNS } from './unknowns.ts';

/** Holds an unknown that no equation touches at zero, with a sigma of a kilometre a second. */
const RIDGE = 1e-6;
/** Rounding can eat a pivot that is this small beside its diagonal element. */
const LEAST_PIVOT_SHARE = 1e-13;
/** The right side counts as one more unknown, fixed at −1. Its covariance with each other unknown is then their solution. */
const RIGHT = UNKNOWNS;
const ALL = Array.from({ length: RIGHT + 1 }, (_, unknown) => unknown);

/** Where the lower triangle of a symmetric matrix keeps an element. */
function cell(i: number, j: number): number {
  return i < j ? cell(j, i) : (i * (i + 1)) / 2 + j;
}

/** The elements of a lower triangle over the items, row by row. */
function pairsOf<Item>(items: Item[]): [Item, Item][] {
  return items.flatMap((row, i) => items.slice(0, i + 1).map((column): [Item, Item] => [row, column]));
}

function cellsOf(unknowns: Iterable<number>): number[] {
  const cells = pairsOf([...unknowns, RIGHT]).map(([i, j]) => cell(i, j));
  return cells.slice(0, -1);
}

/** An unknown in a block of signals: the axis that it counts towards, and by what share. */
type BlockTerm = [unknown: number, axis: number, share: number];
const velocity = (east: number, share: number): BlockTerm[] => [0, 1, 2].map((axis) => [east + axis, axis, share]);
/** Of the Doppler and of the phase. A phase step sees the mean velocity over its interval, by Simpson's rule. */
const BLOCK_TERMS: BlockTerm[][] = [
  [...velocity(SEEN, 1), [DOPPLER_CLOCK, 3, 1], [RIGHT, 4, 1]],
  [...velocity(START, 1 / 6), ...velocity(MIDDLE, 4 / 6), ...velocity(END, 1 / 6), [PHASE_CLOCK, 3, 1], [RIGHT, 4, 1]],
];

/** Each assumption's place in the state, and the coefficient of each of its unknowns. */
type Assumed = { at: number; terms: { unknown: number; factor: string }[] }[];
/** One column of LDLᵀ: 1/D, and −L for each later unknown that is tied to this one. */
type Column = { unknown: number; reciprocal: string; ties: { other: number; ratio: string }[] };

/** Sums a node's equations with what the node before passed on, and eliminates the unknowns that the next does not share. */
function writeElimination(code: StraightCode, assumed: Assumed): Column[] {
  const normal = pairsOf(ALL).map((): string[] => []);
  for (const { at, terms } of assumed) {
    const all = [...terms, { unknown: RIGHT, factor: `own[${at + VALUE}]` }];
    for (const [a, b] of pairsOf(all).slice(0, -1))
      normal[cell(a.unknown, b.unknown)].push(`own[${at + WEIGHT}] * ${b.factor} * ${a.factor}`);
  }
  for (const [kind, terms] of BLOCK_TERMS.entries()) {
    for (const [[i, axisI, shareI], [j, axisJ, shareJ]] of pairsOf(terms).slice(0, -1))
      normal[cell(i, j)].push(`${shareI * shareJ} * own[${BLOCKS + kind * BLOCK_SIZE + cell(axisI, axisJ)}]`);
  }
  const diagonals = ALL.map((unknown) => [...normal[cell(unknown, unknown)]]);
  const passed = (unknowns: number[]): string[][] => [
    ...cellsOf(unknowns).map((at) => normal[at]),
    ...unknowns.map((unknown) => diagonals[unknown]),
  ];
  for (const [i, terms] of passed([...SHARED.values()]).entries()) terms.push(`near[${PASSED_ON + i}]`);

  let factorEnd = FACTOR;
  const kept = (value: string): string[] => [code.keep(factorEnd, [value]), `own[${factorEnd++}]`];
  const columns = ALL.filter((unknown) => unknown !== RIGHT && !SHARED.has(unknown)).map((unknown) => {
    const [pivot, diagonal] = [code.sum(normal[cell(unknown, unknown)].splice(0)), code.sum(diagonals[unknown])];
    const [scale, reciprocal] = kept(`1 / Math.max(${pivot} + ${RIDGE}, ${LEAST_PIVOT_SHARE} * ${diagonal}, ${RIDGE})`);
    const ties = ALL.filter((other) => normal[cell(unknown, other)].length > 0).map((other) => {
      const element = code.sum(normal[cell(unknown, other)].splice(0));
      const [scaled, ratio] = kept(`-${scale} * ${element}`);
      return { other, element, scaled, ratio };
    });
    for (const [a, b] of pairsOf(ties)) normal[cell(a.other, b.other)].push(`${a.scaled} * ${b.element}`);
    return { unknown, reciprocal, ties };
  });
  for (const [i, terms] of passed([...SHARED.keys()]).entries()) code.keep(PASSED_ON + i, terms);
  return columns;
}

/** Solves a node from what the node after passed back (Takahashi's recursion), and finds how well each equation is fitted. */
function writeSubstitution(code: StraightCode, assumed: Assumed, columns: Column[]): void {
  const inverse: string[] = [];
  inverse[cell(RIGHT, RIGHT)] = '-1';
  for (const [i, at] of cellsOf(SHARED.keys()).entries()) inverse[at] = code.sum([`near[${PASSED_BACK + i}]`]);
  for (const { unknown, reciprocal, ties } of columns.toReversed()) {
    for (const to of [...ties.map(({ other }) => other), unknown]) {
      const through = ties.filter(({ other }) => other !== RIGHT || to === RIGHT);
      const terms = through.map(({ other, ratio }) => `${ratio} * ${inverse[cell(other, to)]}`);
      inverse[cell(unknown, to)] = code.sum(to === unknown ? [reciprocal, ...terms] : terms);
    }
  }

  for (const [i, at] of cellsOf(SHARED.values()).entries()) code.keep(PASSED_BACK + i, [inverse[at]]);
  for (let unknown = 0; unknown < UNKNOWNS; unknown++) code.keep(SOLUTION + unknown, [inverse[cell(unknown, RIGHT)]]);
  for (const [i, j] of pairsOf([0, 1])) code.keep(MIDDLE_COVARIANCE + i + j, [inverse[cell(MIDDLE + i, MIDDLE + j)]]);
  for (const [kind, terms] of BLOCK_TERMS.entries()) {
    for (const [i, j] of pairsOf([0, 1, 2, 3, 4]).slice(0, -1)) {
      const [rows, others] = [i, j].map((axis) => terms.filter((term) => term[1] === axis));
      const products = rows.flatMap(([a, , shareA]) =>
        others.map(([b, , shareB]) => `${shareA * shareB} * ${inverse[cell(a, b)]}`),
      );
      code.keep(BLOCKS + kind * BLOCK_SIZE + cell(i, j), products);
    }
  }
  for (const { at, terms } of assumed) {
    const against = (to: number): string =>
      code.sum(terms.map(({ unknown, factor }) => `${factor} * ${inverse[cell(unknown, to)]}`));
    const fitted = terms.map(({ unknown, factor }) => `${factor} * ${against(unknown)}`);
    code.keep(at + RESIDUAL, [`own[${at + VALUE}] - ${against(RIGHT)}`]);
    code.keep(at + FITTED, fitted);
  }
}

type Routines = { eliminate: Routine; substitute: Routine };
const routines: Routines[] = [];

function writeRoutines(lagged: boolean): Routines {
  const assumed = FORMS.map(({ terms }, slot) => {
    const at = slot * ASSUMED_FIELDS;
    const all = terms.map((unknown, i) => ({ unknown, factor: `own[${at + COEFFICIENTS + i}]` }));
    return { at, terms: SWAY.includes(slot) && !lagged ? all.slice(-2) : all };
  });
  const [forward, backward] = [new StraightCode(), new StraightCode()];
  writeSubstitution(backward, assumed, writeElimination(forward, assumed));
  return { eliminate: forward.compile(), substitute: backward.compile() };
}

/** Every node has the same pattern, except that a Doppler on time sways about the velocity at its own epoch alone. */
export function routinesFor(lagged: boolean): Routines {
  routines[+lagged] ??= writeRoutines(lagged);
  return routines[+lagged];
}
