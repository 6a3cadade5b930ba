import { DAY_S, formatUtc } from '../../../gnss/time.ts';
import { roundUp } from '../../../math/statistics/histogram.ts';
import type { Axis } from './chart-definition.ts';

const CLOCK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const ANGLE_STEPS_DEG = [15, 30, 45, 90, 180];
const ROUND_FACTORS = [1, 2, 5];
/** Within each power of ten, the finest first. */
const LOGARITHMIC_FACTORS = [[1, 1.5, 2, 3, 5, 7], ROUND_FACTORS];

export interface Tick {
  value: number;
  label: string;
}

/** Round values within the axis's range, about `most` of them at most. After a zoom, pass the zoomed range. */
export function axisTicks(axis: Axis, most: number): Tick[] {
  const roughStep = (axis.max - axis.min) / Math.max(1, most);
  if (!(roughStep > 0 && Number.isFinite(roughStep))) return [];
  switch (axis.scale) {
    case 'category':
      return (axis.categories ?? []).map((label, value) => ({ value, label }));
    case 'log':
      return logarithmicValues(axis, most).map(numberTick);
    case 'utc':
    case 'elapsed':
      return clockTicks(axis, roughStep);
    default: {
      const isCoarseAngle = axis.scale === 'angle' && roughStep > 10;
      const step = isCoarseAngle ? (ANGLE_STEPS_DEG.find((size) => size >= roughStep) ?? 180) : roundUp(roughStep);
      return multiples(axis.min, axis.max, step).map(numberTick);
    }
  }
}

/** Such as 1:02:03. */
export function formatElapsed(elapsedS: number): string {
  const wholeS = Math.round(Math.abs(elapsedS));
  const minutesAndSeconds = formatUtc(wholeS).slice(14, 19);
  return `${elapsedS <= -0.5 ? '-' : ''}${Math.floor(wholeS / 3600)}:${minutesAndSeconds}`;
}

function clockTicks(axis: Axis, roughStepS: number): Tick[] {
  const originS = axis.scale === 'utc' ? 0 : (axis.originS ?? 0);
  const stepS =
    roughStepS < 1
      ? roundUp(roughStepS)
      : (CLOCK_STEPS_S.find((size) => size >= roughStepS) ?? roundUp(roughStepS / DAY_S) * DAY_S);
  return multiples(axis.min - originS, axis.max - originS, stepS).map((timeS) => ({
    value: timeS + originS,
    label: axis.scale === 'utc' ? utcLabel(timeS, stepS, axis.max - axis.min) : elapsedLabel(timeS, stepS),
  }));
}

function utcLabel(utcS: number, stepS: number, spanS: number): string {
  const text = formatUtc(utcS);
  if (stepS >= DAY_S) return text.slice(0, 10);
  if (spanS > DAY_S) return text.slice(5, 16).replace('T', ' ');
  return text.slice(11, stepS >= 60 ? 16 : stepS >= 1 ? 19 : stepS >= 0.1 ? 21 : 23);
}

function elapsedLabel(elapsedS: number, stepS: number): string {
  return stepS < 1 ? `${tidy(elapsedS)} s` : formatElapsed(elapsedS);
}

function logarithmicValues({ min, max }: Axis, most: number): number[] {
  const powers = multiples(Math.floor(Math.log10(min)), Math.log10(max), 1).map((exponent) => 10 ** exponent);
  const within = (values: number[]): number[] => values.map(tidy).filter((value) => value >= min && value <= max);
  const choices = LOGARITHMIC_FACTORS.map((factors) =>
    within(powers.flatMap((power) => factors.map((factor) => factor * power))),
  );
  return choices.find(({ length }) => length <= most + 1) ?? within(powers);
}

function multiples(min: number, max: number, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const count = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

function numberTick(value: number): Tick {
  return { value: tidy(value), label: String(tidy(value)).replace('-', '−') };
}

/** Drops the noise of binary fractions, as in 0.30000000000000004. */
function tidy(value: number): number {
  return Number(value.toPrecision(12));
}
