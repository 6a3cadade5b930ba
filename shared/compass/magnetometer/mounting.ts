import { multiply, nearestAxis, rotationFromAxes, rotationFromEuler } from '../../math/rotations.ts';
import { type CircularSummary, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Mounting } from '../profile/results.ts';

/** Beyond this spread about the azimuth, a heading points nowhere in particular. */
const LOOSEST_FOLLOWING_DEG = 45;
/** On a straight road a mirrored heading fits just as well, so it must fit much better. */
const MIRROR_ADVANTAGE = 2;
const LEAST_SPREAD_FOR_MIRROR_DEG = 20;
/** How far from a right angle a bias may be to count as one. */
const FACING_TOLERANCE_DEG = 25;

/** By the bias that each causes: a sensor that faces right reads 90° too much. */
const BIASES_DEG = { forward: 0, right: -90, backward: 180, left: 90 };
const FACINGS = Object.keys(BIASES_DEG) as (keyof typeof BIASES_DEG)[];

export function turnsWrongWay(azimuthsDeg: Float64Array, headingsDeg: Float64Array): boolean {
  const straightDeg = offsetOf(azimuthsDeg, headingsDeg, 1).sigmaDeg;
  const mirroredDeg = offsetOf(azimuthsDeg, headingsDeg, -1).sigmaDeg;
  const straightFits = straightDeg < Math.max(LEAST_SPREAD_FOR_MIRROR_DEG, MIRROR_ADVANTAGE * mirroredDeg);
  return mirroredDeg < LOOSEST_FOLLOWING_DEG && !straightFits;
}

/** Azimuths and headings are from the same north. `axes` are those of a field heading. */
export function recogniseMounting(
  azimuthsDeg: Float64Array,
  headingsDeg: Float64Array,
  axes: SensorAxes | null,
): Mounting {
  const wrongWay = turnsWrongWay(azimuthsDeg, headingsDeg);
  const { meanDeg, sigmaDeg } = offsetOf(azimuthsDeg, headingsDeg, wrongWay ? -1 : 1);
  const match = FACINGS.find((each) => Math.abs(wrap180Deg(meanDeg - BIASES_DEG[each])) <= FACING_TOLERANCE_DEG);
  const facing = match && sigmaDeg < LOOSEST_FOLLOWING_DEG ? match : 'unknown';
  const turnDeg = facing === 'unknown' ? 0 : -BIASES_DEG[facing];
  if (!axes || (!wrongWay && turnDeg === 0)) return { facing, turnsWrongWay: wrongWay, suggestedAxes: null };
  const [forward, , down] = multiply(rotationFromEuler([wrongWay ? 180 : 0, 0, turnDeg]), rotationFromAxes(axes));
  return { facing, turnsWrongWay: wrongWay, suggestedAxes: { forward: nearestAxis(forward), down: nearestAxis(down) } };
}

function offsetOf(azimuthsDeg: Float64Array, headingsDeg: Float64Array, sense: number): CircularSummary {
  return summariseAngles(azimuthsDeg.map((azimuthDeg, i) => azimuthDeg - sense * headingsDeg[i]));
}
