import { blockOf, NormalSums, robustWeight } from '../../math/least-squares.ts';
import {
  applyTransposed,
  determinant,
  dot,
  norm,
  plus,
  times,
  unit,
  type Vector3,
  vectorOf,
} from '../../math/rotations.ts';
import { mean, median, quantile, robustSigma, rootMeanSquare, spreadIndices } from '../../math/statistics/samples.ts';
import type { CompassTable } from '../../model/compass.ts';
import type { ThreeAxisCorrection } from '../profile/profile.ts';
import { compose, correctField, invert, linear, type ThreeAxis, UNCORRECTED } from '../three-axis/model.ts';
import { distortionOf, PRIOR_SIGMAS, TERMS } from '../three-axis/terms.ts';

/** The directions of the field are counted in cells of equal area: bands along z, each cut into sectors about it. */
export const BANDS = 6;
export const SECTORS_IN_BAND = 12;

const MOST_SAMPLES = 3000;
const FEWEST_SAMPLES = 50;
/** A field's strength shows no rotation, and a hand gives no attitude. */
const HAND_TERMS = TERMS.filter(({ group }) => ['offset', 'scale', 'soft-iron'].includes(group));
const COLUMNS = [...HAND_TERMS.keys()];
/** The samples are scaled to a sphere of this radius, so that the priors hold in any unit. */
const RADIUS_UT = 50;
const SPIKE_STEPS = 4;
/** Of the field's strength. At rest it drifts by far less. */
const TURNED_SHARE = 0.05;
const ROUNDS = 8;
const BLOCKS = 5;
/** Samples from one direction share their errors, so a rest must not outvote the turning. */
const MOST_WEIGHT_IN_CELL = 10;
const LEAST_NOISE_UT = 0.05;
/** The determinant of the directions' covariance: 0.037 for a sphere, 0.009 for half of one, and 0 for a circle. */
const LEAST_SPREAD = 0.006;
/** Noise at rest fills a ball, and no calibration makes that a sphere. */
const WORST_SCATTER_UT = 0.08 * RADIUS_UT;
const LARGEST_OFFSET_SIGMA_UT = 0.02 * RADIUS_UT;

export interface HandFit {
  /** Its matrix is symmetric, with determinant 1. Null when `problem` says why. */
  threeAxis: ThreeAxisCorrection | null;
  problem: 'too-few-directions' | 'no-sphere' | null;
  samples: number;
  /** Samples in each cell, from +z to −z, and within a band from +x towards +y. */
  cellCounts: number[];
  coveredPercent: number;
  /** The sensor's axis that was least often along the field. */
  leastCovered: Vector3;
  /** The field moved by far more than its noise. */
  turned: boolean;
  /** The RMS error of the field's strength: as logged, and corrected by a fit to the other four fifths of the time. */
  scatterBeforePercent: number;
  heldOutScatterPercent: number;
  /** Along the worst axis, in the unit of the field. */
  offsetSigma: number;
}

/**
 * Calibrates a magnetometer that was turned through all directions in one place. It is the three-axis fit of a flight,
 * in which each sample's expected field is the nearest point of the sphere. Null without three axes of field.
 */
export function fitByHand({ fieldX, fieldY, fieldZ, length }: CompassTable): HandFit | null {
  const logged = Array.from(spreadIndices(length, MOST_SAMPLES), (i): Vector3 => [fieldX[i], fieldY[i], fieldZ[i]]);
  const raw = withoutSpikes(logged.filter((field) => norm(field) > 0));
  if (!raw.some(([, , z]) => z !== 0)) return null;
  const start = ontoSphere(raw);
  const fields = raw.map((field) => correctField(start, field));
  const { correction, offsetSigmaUt } = settle(fields, UNCORRECTED, ROUNDS);
  const heldOutUt = Array.from({ length: BLOCKS }, (_, block) => {
    const inBlock = (i: number): boolean => blockOf(i, fields.length, BLOCKS) === block;
    const others = fields.filter((_, i) => !inBlock(i));
    const refit = settle(others, correction, 2).correction;
    return fields.filter((_, i) => inBlock(i)).map((field) => norm(correctField(refit, field)) - RADIUS_UT);
  }).flat();
  const whole = compose(correction, start);
  const gain = Math.cbrt(determinant(whole.matrix));
  const corrected = raw.map((field) => correctField(whole, field));
  const onSphere = robustSigma(errorsOfUt(corrected)) <= WORST_SCATTER_UT;
  const directions = (onSphere ? corrected : raw).map(unit);
  const cellCounts = countCells(directions);
  const { spread, middle } = spreadOf(directions, cellCounts);
  const isSure = raw.length >= FEWEST_SAMPLES && offsetSigmaUt <= LARGEST_OFFSET_SIGMA_UT;
  const fault = onSphere || spread < LEAST_SPREAD ? 'too-few-directions' : 'no-sphere';
  const problem = onSphere && isSure && spread >= LEAST_SPREAD ? null : fault;
  const strengths = raw.map(norm);
  const errorsBefore = strengths.map((strength) => (strength * gain) / RADIUS_UT - 1);
  const reach = rootMeanSquare(fromMiddle(raw).offsets.map(norm));
  return {
    threeAxis: problem ? null : { ...compose(linear(1 / gain), whole), load: null, strength: RADIUS_UT / gain },
    problem,
    samples: raw.length,
    cellCounts,
    coveredPercent: (100 * cellCounts.filter(Boolean).length) / cellCounts.length,
    leastCovered: times(middle, -1),
    turned: !problem || reach > Math.max(TURNED_SHARE * median(strengths), 2 * median(stepsOf(raw))),
    scatterBeforePercent: problem ? Number.NaN : 100 * rootMeanSquare(errorsBefore),
    heldOutScatterPercent: problem ? Number.NaN : (100 * rootMeanSquare(heldOutUt)) / RADIUS_UT,
    offsetSigma: problem ? Number.NaN : offsetSigmaUt / gain,
  };
}

function stepsOf(fields: Vector3[]): number[] {
  return fields.slice(1).map((field, i) => norm(plus(field, fields[i], -1)));
}

/** A spike is far from both of its neighbours. */
function withoutSpikes(fields: Vector3[]): Vector3[] {
  const steps = stepsOf(fields);
  const longest = SPIKE_STEPS * quantile(steps, 0.9);
  return fields.filter((_, i) => !(Math.min(steps[i - 1] ?? steps[i], steps[i] ?? steps[i - 1]) > longest));
}

function fromMiddle(fields: Vector3[]): { middle: Vector3; offsets: Vector3[] } {
  const middle = vectorOf((axis) => mean(fields.map((field) => field[axis])));
  return { middle, offsets: fields.map((field) => plus(field, middle, -1)) };
}

/** A first guess that needs none of its own: |m|² = 2c·m + k is linear in the centre. */
function ontoSphere(raw: Vector3[]): ThreeAxis {
  const { middle, offsets } = fromMiddle(raw);
  const sums = new NormalSums(5);
  for (const offset of offsets) sums.add([...times(offset, 2), 1, dot(offset, offset)]);
  const centre = plus(middle, sums.solve([0, 1, 2, 3], 4));
  const gain = RADIUS_UT / median(raw.map((field) => norm(plus(field, centre, -1))));
  return { ...linear(gain), offset: times(centre, -gain) };
}

/** Gauss-Newton on each sample's distance from the ellipsoid, along its normal. */
function settle(fields: Vector3[], start: ThreeAxis, rounds: number): { correction: ThreeAxis; offsetSigmaUt: number } {
  const ridge = HAND_TERMS.map(({ group }) => PRIOR_SIGMAS[group] ** -2);
  let [correction, offsetSigmaUt] = [start, Number.NaN];
  for (let round = 0; round < rounds; round++) {
    const corrected = fields.map((field) => correctField(correction, field));
    const errorsUt = errorsOfUt(corrected);
    const sigmaUt = Math.max(LEAST_NOISE_UT, robustSigma(errorsUt));
    const directions = corrected.map(unit);
    const cellCounts = countCells(directions);
    const sums = new NormalSums(COLUMNS.length + 1);
    for (const [i, direction] of directions.entries()) {
      const expected = times(direction, RADIUS_UT);
      const normal = unit(applyTransposed(correction.matrix, direction));
      const row = HAND_TERMS.map((term) => dot(normal, term.effect({ expected })));
      const share = Math.min(1, MOST_WEIGHT_IN_CELL / cellCounts[cellOf(direction)]);
      const weight = (share * robustWeight(errorsUt[i], 3 * sigmaUt)) / sigmaUt ** 2;
      sums.add([...row, dot(normal, plus(fields[i], expected, -1))], weight);
    }
    correction = invert(distortionOf(sums.solve(COLUMNS, COLUMNS.length, ridge), HAND_TERMS));
    const { solve } = sums.factor(COLUMNS, ridge);
    const variances = vectorOf((axis) => solve(COLUMNS.map((column) => Number(column === axis)))[axis]);
    offsetSigmaUt = Math.sqrt(Math.max(...variances));
  }
  return { correction, offsetSigmaUt };
}

function errorsOfUt(corrected: Vector3[]): Float64Array {
  return Float64Array.from(corrected, (field) => norm(field) - RADIUS_UT);
}

function cellOf([x, y, z]: Vector3): number {
  const band = Math.min(BANDS - 1, Math.floor(((1 - z) / 2) * BANDS));
  const sector = Math.floor((Math.atan2(y, x) / (2 * Math.PI) + 1) * SECTORS_IN_BAND) % SECTORS_IN_BAND;
  return band * SECTORS_IN_BAND + sector;
}

function countCells(directions: Vector3[]): number[] {
  const counts = new Array<number>(BANDS * SECTORS_IN_BAND).fill(0);
  for (const cell of directions.map(cellOf)) if (cell >= 0) counts[cell]++;
  return counts;
}

/** Each cell that was reached counts alike. */
function spreadOf(directions: Vector3[], cellCounts: number[]): { spread: number; middle: Vector3 } {
  const sums = new NormalSums(4);
  for (const direction of directions) sums.add([...direction, 1], 1 / Math.max(3, cellCounts[cellOf(direction)]));
  const row = (a: number): Vector3 => vectorOf((b) => sums.centredAt(a, b) / sums.at(3, 3));
  return { spread: determinant([row(0), row(1), row(2)]), middle: vectorOf((a) => sums.at(a, 3) / sums.at(3, 3)) };
}
