import { computed, signal } from '@preact/signals';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { chooseHeading, correctedField } from '../../../shared/compass/heading.ts';
import { fitIron } from '../../../shared/compass/magnetometer/iron-fit.ts';
import { type LevelField, levelField } from '../../../shared/compass/magnetometer/level-field.ts';
import type { IronFit } from '../../../shared/compass/profile/results.ts';
import { hasKnownValue, pickRows } from '../../../shared/math/series/table.ts';
import { spreadIndices } from '../../../shared/math/statistics/thinning.ts';
import type { FieldUnit } from '../../../shared/model/field-units.ts';
import type { SensorAxes } from '../../../shared/model/sink.ts';
import { activeProfile } from '../../state/session/profiles.ts';
import { BackgroundFit } from './background-fit.ts';
import { Measurement } from './measurement.ts';
import { HEADING_PARTS } from './model/profile-changes.ts';

const MOST_POINTS = 3000;

export interface Circles {
  axes: SensorAxes;
  fieldUnit: FieldUnit;
  /** Those that the azimuth points to, if they differ. */
  suggestedAxes: SensorAxes | null;
  useAttitude: boolean;
  field: LevelField;
  fit: IronFit;
  unit: string;
}

export const circles = new Measurement(HEADING_PARTS);
export const chosenAxes = signal<SensorAxes | null>(null);

/** The iron needs no receiver. With one, the drive also tells the sensor's axes. */
export const axesFit = new BackgroundFit(() => {
  const captured = circles.captured.value;
  const axes = chosenAxes.value ?? activeProfile.peek()?.axes ?? null;
  return captured && { captured, settings: analysisSettings({ heading: 'field', axes, refine: true }) };
});

/** Null before the first sample. */
export const circlesResult = computed((): Circles | 'no-field' | null => {
  const captured = circles.captured.value;
  if (!captured) return null;
  const { samples, source } = captured.compass;
  if (!hasKnownValue(samples.fieldX)) return 'no-field';
  const analysis = axesFit.outcome.value?.result;
  const wanted = chosenAxes.value ?? analysis?.heading.axes ?? activeProfile.peek()?.axes ?? null;
  const useAttitude = !analysis?.refined?.attitudeIgnored;
  const model = chooseHeading(captured.compass, { heading: 'field', axes: wanted, profile: null });
  const axes = model.choice.axes as SensorAxes;
  // The iron is that of the field after the profile's three-axis part, which saving keeps.
  const { compass } = correctedField(captured.compass, { ...model, threeAxis: activeProfile.value?.threeAxis ?? null });
  const field = levelField(pickRows(compass.samples, spreadIndices(samples.length, MOST_POINTS)), axes, useAttitude);
  const suggestedAxes = analysis?.mounting.suggestedAxes ?? null;
  return {
    axes,
    fieldUnit: source.loggedUnit ?? source.fieldUnit,
    useAttitude,
    suggestedAxes,
    field,
    fit: fitIron(field),
    unit: source.fieldUnit === 'uT' ? 'µT' : 'counts',
  };
});
