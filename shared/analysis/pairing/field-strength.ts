import type { HeadingModel } from '../../compass/heading.ts';
import { levelReader } from '../../compass/magnetometer/level-field.ts';
import { firstIndexFrom } from '../../math/series/sampling.ts';
import { median, spreadIndices } from '../../math/statistics/samples.ts';
import type { Compass } from '../../model/compass.ts';

const MOST_SAMPLES_FOR_USUAL = 1024;

/** The median strength of the field. NaN unless the compass gives all three components in known units. */
export function usualFieldUt(compass: Compass): number {
  return compass.source.fieldUnit === 'uT' ? usualOf(compass, totalStrength(compass)) : Number.NaN;
}

/**
 * How far the field is from its due strength at each time, or null without a field. It is held against the model;
 * after an iron correction, against the corrected circle; in unknown units or with no model, against its own median.
 */
export function fieldErrorsPercent(
  compass: Compass,
  model: HeadingModel,
  modelFieldUt: number,
  timesS: Float64Array,
): Float64Array | null {
  const strengthAt = correctedStrength(compass, model) ?? totalStrength(compass);
  const usual = usualOf(compass, strengthAt);
  if (Number.isNaN(usual)) return null;
  const due = model.iron?.radius ?? ((compass.source.fieldUnit === 'uT' && modelFieldUt) || usual);
  const { timeS, length } = compass.samples;
  return timesS.map((atS) => {
    const index = Math.min(length - 1, firstIndexFrom(timeS, atS - model.latencyS));
    return 100 * (strengthAt(index) / due - 1);
  });
}

function totalStrength({ samples }: Compass): (index: number) => number {
  return (index) => Math.sqrt(samples.fieldX[index] ** 2 + samples.fieldY[index] ** 2 + samples.fieldZ[index] ** 2);
}

function correctedStrength({ samples }: Compass, { iron, choice }: HeadingModel): ((index: number) => number) | null {
  if (!iron || !choice.axes) return null;
  const levelAt = levelReader(samples, choice.axes, choice.tiltCompensated, iron);
  return (index) => {
    const { forward, right } = levelAt(index);
    return Math.sqrt(forward ** 2 + right ** 2);
  };
}

function usualOf({ samples }: Compass, strengthAt: (index: number) => number): number {
  return median(Array.from(spreadIndices(samples.length, MOST_SAMPLES_FOR_USUAL), strengthAt));
}
