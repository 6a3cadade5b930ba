import type { Check } from '../../analysis/receiver/acceptance.ts';
import type { Band, BudgetStep, ExclusionReason } from '../../analysis/types/analysis.ts';
import type { Deviation } from '../../compass/profile/profile.ts';
import type { HeadingChoice } from '../../compass/profile/results.ts';
import { SPEED_UNITS, type SpeedUnit, type SpeedUnitName } from '../../math/series/speed-units.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { UNKNOWN } from './numbers.ts';

const MOST_DECIMALS = 6;

/** Two decimals, or as many as show two digits of a smaller value. */
export function formatFigure(value: number): string {
  if (!Number.isFinite(value)) return UNKNOWN;
  const decimals = 1 - Math.floor(Math.log10(Math.abs(value)));
  return value.toFixed(decimals > MOST_DECIMALS ? 2 : Math.max(2, decimals)).replace(/^-(0\.0+)$/, '$1');
}

export function formatDeg(valueDeg: number): string {
  return Number.isFinite(valueDeg) ? `${formatFigure(valueDeg)}°` : UNKNOWN;
}

export function formatInterval({ low, high }: Interval): string {
  return Number.isFinite(low + high) ? `${formatFigure(low)} to ${formatFigure(high)}` : UNKNOWN;
}

/** An interval in brackets, or nothing where it is unknown. */
export function intervalNote(interval: Interval): string {
  return Number.isFinite(interval.low + interval.high) ? ` (95%: ${formatInterval(interval)})` : '';
}

/** In the user's unit, with its label, to three digits at most. */
export function speedText(speedMps: number, unit: SpeedUnitName): string {
  const { label, perMps } = SPEED_UNITS[unit];
  const speed = speedMps * perMps;
  return Number.isFinite(speed) ? `${Number(speed.toPrecision(speed < 1 ? 2 : 3))} ${label}` : UNKNOWN;
}

export function bandLabel(
  { minMps, maxMps }: Pick<Band, 'minMps' | 'maxMps'>,
  unit: SpeedUnit = SPEED_UNITS.mps,
): string {
  const short = (speedMps: number): number => Number((speedMps * unit.perMps).toFixed(unit.perMps === 1 ? 2 : 1));
  const from = short(minMps);
  return Number.isFinite(maxMps) ? `${from} to ${short(maxMps)} ${unit.label}` : `${from} ${unit.label} and up`;
}

/** B to E, each with its one-sigma uncertainty if that is known. */
export function deviationText(deviation: Deviation, sigma: Deviation | null): string {
  const termText = (term: keyof Deviation): string =>
    `${term[0].toUpperCase()} ${formatDeg(deviation[term])}${sigma ? ` ± ${formatFigure(sigma[term])}` : ''}`;
  return (['bDeg', 'cDeg', 'dDeg', 'eDeg'] as const).map(termText).join(', ');
}

export function axesText({ forward, down }: SensorAxes): string {
  return `${forward} forward and ${down} down`;
}

const AXES_SOURCE_TEXT: Record<NonNullable<HeadingChoice['axesSource']>, string> = {
  typed: 'as chosen',
  profile: 'from the profile',
  format: 'as the format defines',
  suggested: 'the vertical found from the data',
  assumed: 'assumed',
};

export function headingText({ reference, axes, axesSource, tiltCompensated }: HeadingChoice): string {
  if (!axes || !axesSource) return `the device's own, from ${reference} north`;
  const tilt = tiltCompensated ? 'tilt-compensated' : 'taken as level';
  return `from the field vector, ${tilt}, ${axesText(axes)} (${AXES_SOURCE_TEXT[axesSource]})`;
}

export const BUDGET_STEP_TEXT: Record<BudgetStep['step'], string> = {
  uncorrected: 'Uncorrected',
  declination: 'After declination',
  bias: 'After the mean difference',
  iron: 'After iron',
  deviation: 'After deviation',
  latency: 'After lag',
};

export const EXCLUSION_LABELS: Record<ExclusionReason, string> = {
  noVelocity: 'no velocity (not counted as epochs)',
  marked: 'left out by a marked span',
  slow: 'below the speed limit',
  noAzimuth: 'at a standstill or without a course',
  noHeading: 'no heading at that time',
  fixQuality: 'fix quality too low',
  turning: 'turning too fast',
  reversing: 'reversing',
  disturbed: 'magnetic disturbance',
};

export const FIGURE_LABELS: Record<Check['figure'], string> = {
  rmsDeg: 'RMS difference',
  estimatedBiasDeg: 'Mean difference',
  sigmaMagDeg: 'Stationary sigma',
  sigmaGnssDeg: 'GNSS sigma',
  azimuthRmsDeg: 'Azimuth RMS',
  speedRmsMps: 'Speed RMS',
  positionRmsM: 'Position RMS',
};
