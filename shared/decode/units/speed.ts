import { median } from '../../math/statistics/samples.ts';
import { type Leg, meanOver } from './legs.ts';

export const MPS_PER_UNIT: Record<string, number> = {
  'm/s': 1,
  'km/h': 1 / 3.6,
  knots: 1852 / 3600,
  mph: 0.44704,
  'ft/s': 0.3048,
  'cm/s': 0.01,
  'mm/s': 0.001,
  centiknots: 18.52 / 3600,
  milliknots: 1.852 / 3600,
  'km/h*100': 0.01 / 3.6,
  'km/h*1000': 0.001 / 3.6,
};

/** No two of these differ by a power of ten. */
export const USUAL_SPEED_UNITS = ['m/s', 'km/h', 'knots', 'mph'];
/** The units that formats ask for, in whose fields programs write other units. */
const FIELD_UNITS = ['m/s', 'knots', 'km/h'];
/** Under half the 9% between km/h and ft/s, the two nearest units. */
const UNIT_TOLERANCE = 0.045;
/** Noisy positions and corners explain this much, and the nearest mistake, knots for mph, is 15%. */
const AGREEING_LOG_RATIO = 0.1;
/** The noise of positions, as a share of a leg. */
const LEAST_TELLING_SPREAD = 0.08;
const FEWEST_SAMPLES = 3;
const FEWEST_TO_REFUSE = 10;

/** How stated speeds compare with measured ones, sample by sample. */
export interface SpeedFit {
  samples: number;
  /** NaN with too few samples, as the spread is. */
  mpsPerUnit: number;
  /** The usual departure from that ratio, as a share. */
  spread: number;
  unit: string | undefined;
  /** A constant would predict the measured speeds better. */
  unrelated: boolean;
}

export function fitSpeeds(measuredMps: number[], stated: number[]): SpeedFit {
  const rows = [...stated.keys()].filter((i) => stated[i] > 0 && measuredMps[i] > 0);
  const about = (logs: number[]): [centre: number, spread: number] => {
    const centre = logs.length < FEWEST_SAMPLES ? Number.NaN : median(logs);
    return [centre, median(logs.map((each) => Math.abs(each - centre)))];
  };
  const [logRatio, spread] = about(rows.map((i) => Math.log(measuredMps[i] / stated[i])));
  const [, ownSpread] = about(rows.map((i) => Math.log(measuredMps[i])));
  const mpsPerUnit = Math.exp(logRatio);
  const unit = Object.keys(MPS_PER_UNIT).find((each) => unitMisfit(mpsPerUnit, each) < UNIT_TOLERANCE);
  const unrelated = rows.length >= FEWEST_TO_REFUSE && spread > Math.max(LEAST_TELLING_SPREAD, 1.1 * ownSpread);
  return { samples: rows.length, mpsPerUnit, spread, unit, unrelated };
}

export function fitSpeedsToLegs(legs: Leg[], timeS: Float64Array, stated: ArrayLike<number>): SpeedFit {
  return fitSpeeds(
    legs.map(({ lengthM, durationS }) => lengthM / durationS),
    legs.map((leg) => meanOver(leg, timeS, (row) => stated[row])),
  );
}

export function unitMisfit(mpsPerUnit: number, unit: string): number {
  return Math.abs(Math.log(mpsPerUnit / MPS_PER_UNIT[unit]));
}

export function usualUnitsByFit({ mpsPerUnit }: SpeedFit): string[] {
  return USUAL_SPEED_UNITS.toSorted((a, b) => unitMisfit(mpsPerUnit, a) - unitMisfit(mpsPerUnit, b) || 0);
}

export function contradictsUnit({ mpsPerUnit }: SpeedFit, unit: string): boolean {
  return unitMisfit(mpsPerUnit, unit) > AGREEING_LOG_RATIO;
}

/** Which unit was taken for which, in a speed that should be in m/s by now. */
export function findMistakenUnit(fit: SpeedFit): { factor: number; description: string } | undefined {
  const misfit = ({ factor }: { factor: number }): number => Math.abs(Math.log(fit.mpsPerUnit / factor));
  const mistake = (written: string, field: string): { factor: number; description: string } => ({
    factor: MPS_PER_UNIT[written] / MPS_PER_UNIT[field],
    description: `${written} taken for ${field}`,
  });
  const mistakes = FIELD_UNITS.flatMap((field) => USUAL_SPEED_UNITS.map((written) => mistake(written, field)));
  const [nearest] = mistakes.sort((a, b) => misfit(a) - misfit(b));
  // These lie close together, so only clean positions can tell one from the next.
  if (fit.spread < UNIT_TOLERANCE && misfit(nearest) < UNIT_TOLERANCE / 2) return nearest;
  return fit.unit ? mistake(fit.unit, 'm/s') : undefined;
}
