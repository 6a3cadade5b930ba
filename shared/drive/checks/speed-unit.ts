import { FEWEST_LEGS, isBrisk, type Leg, meanOver } from '../../decode/units/legs.ts';
import { MPS_PER_UNIT, speedUnitOf, UNIT_TOLERANCE } from '../../decode/units/speed.ts';
import { median } from '../../math/statistics/quantile.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { type Checked, describeSource, restated } from './restate.ts';

/** Noisy positions and corners explain this much, and the nearest mistake, knots for mph, is 15%. */
const AGREEING_LOG_RATIO = 0.1;
/** A wrong unit is wrong by one factor all along the drive. */
const MOST_LOG_SPREAD = 0.15;
const NOTABLE_LOG_RATIO = 0.25;
/** The units that formats ask for, in whose fields programs write other units. */
const FIELD_UNITS = ['m/s', 'knots', 'km/h'];
const USUAL_UNITS = ['m/s', 'km/h', 'knots', 'mph'];

/** Corrects a speed that is in another unit than its format says. */
export function checkSpeed(part: ReceiverPart, legs: Leg[]): Checked {
  const { timeS, speedMps } = part.rows;
  const logRatios = legs
    .map((leg) => Math.log(leg.lengthM / leg.durationS / meanOver(leg, timeS, (row) => speedMps[row])))
    .filter(Number.isFinite);
  const logRatio = median(logRatios);
  const spread = median(logRatios.map((each) => Math.abs(each - logRatio)));
  if (logRatios.length < FEWEST_LEGS || Math.abs(logRatio) < AGREEING_LOG_RATIO || spread > MOST_LOG_SPREAD)
    return { part, warnings: [] };
  const mistake = findMistake(Math.exp(logRatio), spread);
  const finding = `The speed of ${describeSource(part)} is ${Number(Math.exp(-logRatio).toPrecision(3))} times what its positions show`;
  if (!mistake || part.settled) {
    const notable = mistake || (Math.abs(logRatio) > NOTABLE_LOG_RATIO && isBrisk(legs));
    const advice = 'It was left as it is. Check its unit, and that of the time.';
    return { part, warnings: notable ? [`${finding}. ${advice}`] : [] };
  }
  const { factor, description } = mistake;
  return {
    part: restated(part, (stated) => ({
      speedMps: stated.speedMps * factor,
      sigmaVelocityMps: stated.sigmaVelocityMps * factor,
    })),
    warnings: [`${finding}, as ${description} would be. It was corrected.`],
  };
}

function findMistake(ratio: number, spread: number): { factor: number; description: string } | undefined {
  const misfit = ({ factor }: { factor: number }): number => Math.abs(Math.log(ratio / factor));
  const [nearest] = FIELD_UNITS.flatMap((field) =>
    USUAL_UNITS.map((written) => ({
      factor: MPS_PER_UNIT[written] / MPS_PER_UNIT[field],
      description: `${written} taken for ${field}`,
    })),
  ).sort((a, b) => misfit(a) - misfit(b));
  // These lie close together, so only clean positions can tell one from the next.
  if (spread < UNIT_TOLERANCE && misfit(nearest) < UNIT_TOLERANCE / 2) return nearest;
  const unit = speedUnitOf(ratio);
  return unit ? { factor: MPS_PER_UNIT[unit], description: `${unit} taken for m/s` } : undefined;
}
