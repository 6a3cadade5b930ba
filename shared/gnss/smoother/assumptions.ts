import { dampedWeight, type ErrorKind, ErrorMixture, leaveOneOutFactor, pose, variances } from './error-mixture.ts';
import { ASSUMED_FIELDS, ASSUMPTIONS, FITTED, type Node, RESIDUAL, WEIGHT } from './node.ts';
import {
  DOPPLER_CLOCK,
  DRIFT,
  EARLIER,
  EARLIER_DOPPLER_CLOCK,
  EARLIER_DRIFT,
  END,
  MIDDLE,
  PHASE_CLOCK,
  SEEN,
  START,
} from './unknowns.ts';

/** Where each assumption of a node is kept. Steady motion has two of each: up to the interval's middle, and on from it. */
export const STEADY = [0, 2];
export const LEVEL = [4, 5];
export const DRIFT_WALK = 6;
export const DOPPLER_DRIFT = 7;
export const PHASE_DRIFT = 8;
export const SWAY = [9, 10, 11];

const SPEED_LEVELS = 6;
/** The lowest level of speed is parked, and the next creeping. */
const PARKED_SHARE = 0.03;

/** In metres and seconds, by the level of turn, and by speed too if there is one for rest. Each is only where learning starts. */
function errorsOf(sigmas: number[], wildShare: number, restSigma?: number): ErrorKind {
  const slow = restSigma ? [PARKED_SHARE * restSigma, restSigma] : [];
  const levels = [restSigma ? SPEED_LEVELS : 1, sigmas.length];
  return { levels, start: ([speed, turn]) => ({ sigma: slow[speed] ?? sigmas[turn], wildShare }) };
}

const ALONG = errorsOf([0.5], 0.02, 0.1);
const ACROSS = errorsOf([0.15, 0.25, 0.4, 0.6], 0.02, 0.1);
const CLIMB = errorsOf([0.08], 0.02, 0.01);
const SWAYING = errorsOf([0.04], 0.005, 0.005);

const horizontal = (...velocities: number[]): number[] => velocities.flatMap((east) => [east, east + 1]);
const sway = (axis: number): number[] => [START + axis, MIDDLE + axis, END + axis, SEEN + axis];

/** Each with its unknowns, and the loose sigma that the first round gives it. */
export const FORMS: { kind: ErrorKind; terms: number[]; firstSigma: number }[] = [
  { kind: ALONG, terms: horizontal(EARLIER, START, MIDDLE), firstSigma: 1 },
  { kind: ACROSS, terms: horizontal(EARLIER, START, MIDDLE), firstSigma: 1 },
  { kind: ALONG, terms: horizontal(START, MIDDLE, END), firstSigma: 1 },
  { kind: ACROSS, terms: horizontal(START, MIDDLE, END), firstSigma: 1 },
  { kind: CLIMB, terms: [START + 2, MIDDLE + 2], firstSigma: 0.2 },
  { kind: CLIMB, terms: [MIDDLE + 2, END + 2], firstSigma: 0.2 },
  { kind: errorsOf([0.1], 0.02), terms: [EARLIER_DRIFT, DRIFT], firstSigma: 0.2 },
  { kind: errorsOf([0.05], 0.02), terms: [EARLIER_DOPPLER_CLOCK, DRIFT, DOPPLER_CLOCK], firstSigma: 0.1 },
  { kind: errorsOf([0.01], 0.1), terms: [PHASE_CLOCK, DRIFT], firstSigma: 1 },
  { kind: SWAYING, terms: sway(0), firstSigma: 0.05 },
  { kind: SWAYING, terms: sway(1), firstSigma: 0.05 },
  { kind: { ...SWAYING }, terms: sway(2), firstSigma: 0.05 },
];
const CLASSES_PER_SPEED = FORMS.map(({ kind: { levels } }) => (levels[0] > 1 ? levels[1] : 0));

/** One for each slot. The errors of an assumption are learned like those of a measurement. */
export function assumptionMixtures(): ErrorMixture[] {
  const byKind = new Map(FORMS.map(({ kind }) => [kind, new ErrorMixture(kind)]));
  return FORMS.map(({ kind }) => byKind.get(kind) as ErrorMixture);
}

export function reweighAssumptions({ state, speed, turn }: Node, mixtures: ErrorMixture[], trains: boolean): void {
  for (let slot = 0, at = 0; slot < ASSUMPTIONS; slot++, at += ASSUMED_FIELDS) {
    const weight = state[at + WEIGHT];
    if (weight === 0) continue;
    const others = leaveOneOutFactor(weight, state[at + FITTED]);
    const errorClass = speed * CLASSES_PER_SPEED[slot] + (CLASSES_PER_SPEED[slot] > 1 ? turn : 0);
    pose(0, errorClass, state[at + RESIDUAL] * others, state[at + FITTED] * others);
    mixtures[slot].judge(1, trains);
    state[at + WEIGHT] = dampedWeight(weight, variances[0]);
  }
}
