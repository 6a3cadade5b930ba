import { evenBlocks, regress, residualsOf, robustWeight } from '../../math/least-squares.ts';
import { cross, nearestAxis, norm, vectorOf } from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { mean, median, rootMeanSquare } from '../../math/statistics/samples.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { headingCoverage } from '../profile/coverage.ts';
import type { Ellipse } from './ellipse.ts';
import type { LevelField } from './level-field.ts';

const FEWEST_SECTORS = 4;
const REWEIGHTINGS = 4;
const JACKKNIFE_BLOCKS = 10;
const OUTLIER_MEDIANS = 3;
/** The turning must explain at least as much of the field's variation as it leaves. */
const LARGEST_UNEXPLAINED_SHARE = 0.7;
/** The cosine of the largest angle between the axis of turning and a sensor axis that is then called vertical. */
const LEAST_ALIGNMENT = 0.8;

/** How each component of the field follows the vehicle: offset + north · cos α + east · sin α. */
interface Response {
  offset: number[];
  offsetSigma: number;
  north: number[];
  east: number[];
}

/** The sensor's axes, from how its field turns with the magnetic azimuth. Hard iron does not disturb this. */
export function axesFromTurning(components: Float64Array[], azimuthsDeg: Float64Array): SensorAxes | null {
  const response = fitResponse(components, azimuthsDeg);
  if (!response) return null;
  // Heading north the field points forward, and heading east it points left, so left × forward is down.
  const normal = cross(response.east, response.north);
  if (!(Math.max(...normal.map(Math.abs)) > LEAST_ALIGNMENT * norm(normal))) return null;
  const down = nearestAxis(normal);
  return { forward: nearestAxis(vectorOf((axis) => ('xyz'[axis] === down[1] ? 0 : response.north[axis]))), down };
}

/** Hard iron with the azimuth's help, for a field too disturbed to show its circle by itself. */
export function ironFromTurning(field: LevelField, azimuthsDeg: Float64Array): Ellipse | null {
  const response = fitResponse([field.forward, field.right], azimuthsDeg);
  if (!response) return null;
  const [offsetForward, offsetRight] = response.offset;
  const radius = Math.hypot(...response.north, ...response.east) / Math.SQRT2;
  const iron = { offsetForward, offsetRight, scaleForward: 1, scaleRight: 1, scaleCross: 0, radius };
  return { iron, offsetSigma: response.offsetSigma };
}

function fitResponse(components: Float64Array[], azimuthsDeg: Float64Array): Response | null {
  if (headingCoverage(azimuthsDeg).sectorsCovered < FEWEST_SECTORS) return null;
  let weights: Float64Array = azimuthsDeg.map(() => 1);
  const basis = [weights, ...[Math.cos, Math.sin].map((wave) => azimuthsDeg.map((deg) => wave(deg * RAD_PER_DEG)))];
  const blocks = evenBlocks(weights.length, JACKKNIFE_BLOCKS);
  for (let round = 0; ; round++) {
    const regressions = components.map((values) => regress(basis, values, weights, blocks));
    const terms = regressions.map((regression) => regression.solve());
    const residuals = components.map((values, axis) => residualsOf(basis, values, terms[axis]));
    const misses = azimuthsDeg.map((_, i) => Math.hypot(...residuals.map((left) => left[i])));
    const usualMiss = median(misses);
    weights = misses.map((miss) => robustWeight(miss, OUTLIER_MEDIANS * usualMiss));
    if (round < REWEIGHTINGS && usualMiss > 0) continue;
    if (!(usualMiss < LARGEST_UNEXPLAINED_SHARE * Math.hypot(...components.map(spread)))) return null;
    const [offset, north, east] = [0, 1, 2].map((term) => terms.map((axis) => axis[term]));
    return { offset, north, east, offsetSigma: Math.max(...regressions.map((each) => each.uncertainties()[0].sigma)) };
  }
}

function spread(values: Float64Array): number {
  const centre = mean(values);
  return rootMeanSquare(values.map((value) => value - centre));
}
