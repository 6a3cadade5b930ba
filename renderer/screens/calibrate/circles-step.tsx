import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { chooseHeading, correctedField } from '../../../shared/compass/heading.ts';
import { fitIron } from '../../../shared/compass/magnetometer/iron-fit.ts';
import { correctIron, type LevelField, levelField } from '../../../shared/compass/magnetometer/level-field.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import type { IronFit } from '../../../shared/compass/profile/results.ts';
import { hasKnownValue, pickRows } from '../../../shared/math/series/table.ts';
import { mean, rootMeanSquare, spreadIndices } from '../../../shared/math/statistics/samples.ts';
import type { FieldUnit } from '../../../shared/model/field-units.ts';
import type { CompassSource, SensorAxes } from '../../../shared/model/sink.ts';
import { extentOf } from '../../../shared/output/charts/chart-source.ts';
import type { ChartDefinition, ColourRole, Series } from '../../../shared/output/charts/plotting/chart-definition.ts';
import { axesText } from '../../../shared/output/wording/figures.ts';
import { UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { bound } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { AxesSelect } from '../../components/setting-selects.tsx';
import { Plot } from '../../plot/plot.tsx';
import { activeProfile } from '../../state/session/profiles.ts';
import { BackgroundFit, Measurement } from './measurement.ts';
import { HEADING_PARTS } from './model/profile-changes.ts';
import { saveToProfile } from './profile-actions.ts';
import { Advice, MeasureBar, StepResults, Unmeasured } from './step-parts.tsx';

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

export function unitOf({ fieldUnit }: CompassSource): string {
  return fieldUnit === 'uT' ? 'µT' : 'counts';
}

export const circles = new Measurement(HEADING_PARTS);
const chosenAxes = signal<SensorAxes | null>(null);

/** The iron needs no receiver. With one, the drive also tells the sensor's axes. */
const axesFit = new BackgroundFit(() => {
  const captured = circles.captured.value;
  const axes = chosenAxes.value ?? activeProfile.peek()?.axes ?? null;
  return captured && { captured, settings: analysisSettings({ heading: 'field', axes, refine: true }) };
});

/** Null before the first sample. */
const circlesResult = computed((): Circles | 'no-field' | null => {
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
  const fieldUnit = source.loggedUnit ?? source.fieldUnit;
  return { axes, fieldUnit, useAttitude, suggestedAxes, field, fit: fitIron(field), unit: unitOf(source) };
});

const CIRCLE_STEPS = 72;
const CIRCLE_RAD = Float64Array.from({ length: CIRCLE_STEPS + 1 }, (_, i) => (2 * Math.PI * i) / CIRCLE_STEPS);
const HEADROOM = 1.15;

function strengths({ forward, right }: LevelField): Float64Array {
  return forward.map((value, i) => Math.hypot(value, right[i])).filter((strength) => !Number.isNaN(strength));
}

/** How much the horizontal strength varies with heading, which without iron it does not. */
function spreadText(field: LevelField): string {
  const known = strengths(field);
  const meanStrength = mean(known);
  return percent(100 * rootMeanSquare(known.map((strength) => strength / meanStrength - 1)));
}

interface FieldPlotProps extends Pick<Circles, 'field' | 'unit'>, Pick<ChartDefinition, 'title' | 'caption'> {
  colour: ColourRole;
  radius?: number;
}

/** The horizontal field about zero, with the circle that it would lie on without iron, if that is known. */
function FieldPlot({ field, title, caption, colour, unit, radius }: FieldPlotProps): JSX.Element {
  const reach = HEADROOM * Math.max(extentOf(strengths(field)).max, radius ?? 0) || 1;
  const series: Series[] = [{ kind: 'dots', label: '', colour, x: field.right, y: field.forward }];
  if (radius) {
    const [x, y] = [Math.sin, Math.cos].map((along) => CIRCLE_RAD.map((angleRad) => radius * along(angleRad)));
    series.unshift({ kind: 'path', label: '', colour: 'muted', x, y });
  }
  const axis = { scale: 'linear', min: -reach, max: reach } as const;
  const [x, y] = [`To the right (${unit})`, `Forward (${unit})`].map((label) => ({ ...axis, label }));
  return <Plot definition={{ title, caption, x, y, equalScales: true, series }} heightPx={170} />;
}

const LONGEST_S = 1800;

/** New iron changes the heading, so what a drive showed of the old heading no longer holds. */
function withIron(before: Profile, { axes, fieldUnit, useAttitude, fit }: Circles): Profile {
  const cleared = { deviation: null, biasDeg: null, latencyS: null, mirrored: false, doubts: [] };
  return { ...before, ...cleared, heading: 'field', axes, fieldUnit, useAttitude, iron: fit.iron };
}

function percent(value: number): string {
  return Number.isFinite(value) ? `${value.toFixed(1)}%` : UNKNOWN;
}

function CirclesResult({ field, fit, unit, axes, suggestedAxes }: Circles): JSX.Element {
  const { iron } = fit;
  const corrected = iron && correctIron(field, iron);
  const look = { unit, radius: iron?.radius };
  const caption = `With ${axesText(axes)}. Iron shifts and squashes the circle.`;
  const aim = 'It should lie on the circle about zero.';
  return (
    <>
      <StepResults
        coverage={fit.coverage}
        change={['Spread of the field strength', spreadText(field), corrected ? spreadText(corrected) : UNKNOWN]}
        figures={{
          [`Hard iron (${unit})`]: iron
            ? `${Math.hypot(iron.offsetForward, iron.offsetRight).toFixed(2)} ± ${fit.offsetSigma.toFixed(2)}`
            : UNKNOWN,
          'Soft iron': fit.soft ? 'fitted' : 'not fitted',
          'Held out': percent(fit.heldOutResidualPercent),
        }}
      />
      <Advice sentences={remarksText(fit.remarks)} />
      {iron && suggestedAxes && (
        <Callout
          tone="info"
          actions={<Button onClick={() => (chosenAxes.value = suggestedAxes)}>Use these axes</Button>}
        >
          The drive suggests that the sensor is mounted with {axesText(suggestedAxes)}.
        </Callout>
      )}
      <div class="step-plots">
        <FieldPlot title="Field before" field={field} caption={caption} colour="heading" {...look} />
        {corrected && <FieldPlot title="Field after" field={corrected} caption={aim} colour="azimuth" {...look} />}
      </div>
    </>
  );
}

export function CirclesStep(): JSX.Element {
  const found = circlesResult.value;
  const fitted = found !== null && found !== 'no-field';
  const save = fitted && found.fit.iron !== null && (() => saveToProfile((before) => withIron(before, found), circles));
  return (
    <>
      <MeasureBar measurement={circles} durationS={LONGEST_S} fitting={axesFit.busy.value} onSave={save}>
        <AxesSelect {...bound(chosenAxes)} />
      </MeasureBar>
      {fitted && <CirclesResult {...found} />}
      {found === 'no-field' && (
        <Callout tone="info">
          This compass sends a heading and no field vector, so there is no iron to fit here. Drive the circles in the
          next step instead: its deviation curve corrects the same errors.
        </Callout>
      )}
      {found === null && (
        <Unmeasured measurement={circles}>
          This step needs a compass that sends its field vector. Its result holds for the heading computed from that
          field, so saving it asks before it leaves the device’s own.
        </Unmeasured>
      )}
    </>
  );
}
