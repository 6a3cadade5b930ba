import type { BandMatrix } from './band-matrix.ts';
import { dampedWeight, type ErrorKind, ErrorMixture, leaveOneOutFactor } from './error-mixture.ts';
import { ASSUMPTIONS, MOST_TERMS, type Node } from './node.ts';
import { DOPPLER_CLOCK, DRIFT, EARLIER, END, MIDDLE, PHASE_CLOCK, SEEN, START, UNKNOWNS } from './unknowns.ts';

/** Where each assumption of a node is kept. Steady motion has two of each: up to the interval's middle, and on from it. */
export const STEADY = [0, 2];
export const LEVEL = [4, 5];
export const DRIFT_WALK = 6;
export const DOPPLER_DRIFT = 7;
export const PHASE_DRIFT = 8;
export const SWAY = [9, 10, 11];

export const SPEED_LEVELS = 6;
const TURN_LEVELS = 4;
/** The lowest level of speed is parked, and the next creeping. */
const PARKED_SHARE = 0.03;
const ACROSS_SIGMAS = [0.15, 0.25, 0.4, 0.6];

/** In metres and seconds. Each is only where learning starts. */
const bySpeed = (restSigma: number, sigma: number, wildShare: number): ErrorKind => ({
  levels: [SPEED_LEVELS, 1],
  start: ([speed]) => ({ sigma: [PARKED_SHARE * restSigma, restSigma][speed] ?? sigma, wildShare }),
});
const always = (sigma: number, wildShare: number): ErrorKind => ({
  levels: [1, 1],
  start: () => ({ sigma, wildShare }),
});
const ALONG = bySpeed(0.1, 0.5, 0.02);
const ACROSS: ErrorKind = {
  levels: [SPEED_LEVELS, TURN_LEVELS],
  start: ([speed, turn]) => ({ sigma: [PARKED_SHARE * 0.1, 0.1][speed] ?? ACROSS_SIGMAS[turn], wildShare: 0.02 }),
};
const CLIMB = bySpeed(0.01, 0.08, 0.02);
const SWAYING = bySpeed(0.005, 0.04, 0.005);

const horizontal = (...velocities: number[]): number[] => velocities.flatMap((east) => [east, east + 1]);
const sway = (axis: number): number[] => [START + axis, MIDDLE + axis, END + axis, SEEN + axis];

/** Each with its unknowns in rising order, and the loose sigma that the first round gives it. */
const FORMS: { kind: ErrorKind; terms: number[]; firstSigma: number }[] = [
  { kind: ALONG, terms: horizontal(EARLIER, START, MIDDLE), firstSigma: 1 },
  { kind: ACROSS, terms: horizontal(EARLIER, START, MIDDLE), firstSigma: 1 },
  { kind: ALONG, terms: horizontal(START, MIDDLE, END), firstSigma: 1 },
  { kind: ACROSS, terms: horizontal(START, MIDDLE, END), firstSigma: 1 },
  { kind: CLIMB, terms: [START + 2, MIDDLE + 2], firstSigma: 0.2 },
  { kind: CLIMB, terms: [MIDDLE + 2, END + 2], firstSigma: 0.2 },
  { kind: always(0.1, 0.02), terms: [DRIFT - UNKNOWNS, DRIFT], firstSigma: 0.2 },
  { kind: always(0.05, 0.02), terms: [DOPPLER_CLOCK - UNKNOWNS, DRIFT, DOPPLER_CLOCK], firstSigma: 0.1 },
  { kind: always(0.01, 0.1), terms: [PHASE_CLOCK, DRIFT], firstSigma: 1 },
  { kind: SWAYING, terms: sway(0), firstSigma: 0.05 },
  { kind: SWAYING, terms: sway(1), firstSigma: 0.05 },
  { kind: { ...SWAYING }, terms: sway(2), firstSigma: 0.05 },
];
const TERM_COUNTS = Int32Array.from(FORMS, ({ terms }) => terms.length);
const TERMS = new Int32Array(ASSUMPTIONS * MOST_TERMS);
for (const [slot, { terms }] of FORMS.entries()) TERMS.set(terms, slot * MOST_TERMS);

export function firstWeight(slot: number): number {
  return FORMS[slot].firstSigma ** -2;
}

/** What is assumed of motion and clock, as equations whose errors are learned like those of a measurement. */
export class Assumptions {
  readonly mixtures: ErrorMixture[];
  private readonly matrix: BandMatrix;
  private readonly bySlot: ErrorMixture[];
  private readonly classesPerSpeed = Int32Array.from(FORMS, ({ kind: { levels } }) => (levels[0] > 1 ? levels[1] : 0));

  constructor(matrix: BandMatrix) {
    const byKind = new Map([...new Set(FORMS.map(({ kind }) => kind))].map((kind) => [kind, new ErrorMixture(kind)]));
    this.matrix = matrix;
    this.mixtures = [...byKind.values()];
    this.bySlot = FORMS.map(({ kind }) => byKind.get(kind) as ErrorMixture);
  }

  /** `row` is the node's first. */
  add({ assumedWeights, assumedValues, coefficients }: Node, row: number): void {
    const { matrix } = this;
    for (let slot = 0, first = 0; slot < ASSUMPTIONS; slot++, first += MOST_TERMS) {
      for (let i = first; i < first + TERM_COUNTS[slot]; i++) {
        const weighted = assumedWeights[slot] * coefficients[i];
        if (weighted === 0) continue;
        for (let j = first; j <= i; j++) matrix.add(row + TERMS[i], row + TERMS[j], weighted * coefficients[j]);
        matrix.addRight(row + TERMS[i], weighted * assumedValues[slot]);
      }
    }
  }

  reweigh({ assumedWeights, assumedValues, coefficients, speed, turn }: Node, row: number, trains: boolean): void {
    const { matrix } = this;
    for (let slot = 0, first = 0; slot < ASSUMPTIONS; slot++, first += MOST_TERMS) {
      const weight = assumedWeights[slot];
      if (weight === 0) continue;
      let residual = assumedValues[slot];
      let fitted = 0;
      for (let i = first; i < first + TERM_COUNTS[slot]; i++) {
        const coefficient = coefficients[i];
        if (coefficient === 0) continue;
        const own = row + TERMS[i];
        let sum = 0;
        for (let j = first; j < i; j++) sum += coefficients[j] * matrix.covariance(own, row + TERMS[j]);
        fitted += coefficient * (2 * sum + coefficient * matrix.covariance(own, own));
        residual -= coefficient * matrix.solution[own];
      }
      const others = leaveOneOutFactor(weight, fitted);
      const classes = this.classesPerSpeed[slot];
      const errorClass = speed * classes + (classes > 1 ? turn : 0);
      const variance = this.bySlot[slot].varianceOf(errorClass, residual * others, fitted * others, trains);
      assumedWeights[slot] = dampedWeight(weight, variance);
    }
  }
}
