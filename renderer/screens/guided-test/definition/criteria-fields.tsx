import type { JSX } from 'preact';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { Checkbox, NumberField, Select } from '../../../components/fields.tsx';
import { FIX_LABELS } from '../../../panels/session/link-wording.ts';
import { speedText, speedUnit } from '../../../preferences/speed-unit.ts';
import { changeTest, chosenTest } from '../../../state/session/tests.ts';

const FASTEST_MPS = 100;

const FIX_CHOICES = FIX_LABELS.map((label, value) => ({
  value,
  label: value === FIX_QUALITY.none ? 'Any' : label,
})).filter(({ value }) => value !== FIX_QUALITY.estimated);

interface OptionalProps {
  label: string;
  unit: string;
  max: number;
  value: number | null;
  onChange(value: number | null): void;
}

function Optional({ value, ...props }: OptionalProps): JSX.Element {
  return (
    <NumberField
      {...props}
      min={0.001}
      placeholder="none"
      value={value ?? Number.NaN}
      onClear={() => props.onChange(null)}
    />
  );
}

function Speed({
  label,
  valueMps,
  onChange,
}: {
  label: string;
  valueMps: number;
  onChange(mps: number): void;
}): JSX.Element {
  const { label: unit, perMps } = speedUnit.value;
  const value = Number(speedText(valueMps, 2));
  return (
    <NumberField
      {...{ label, unit, value }}
      min={0}
      max={FASTEST_MPS * perMps}
      onChange={(typed) => onChange(typed / perMps)}
    />
  );
}

export function LimitFields(): JSX.Element {
  const { limits } = chosenTest.value;
  const change = (changes: Partial<typeof limits>): void => changeTest({ limits: { ...limits, ...changes } });
  const limit = (
    name: 'maxRmsDeg' | 'maxBiasDeg' | 'maxSigmaMagDeg' | 'maxSigmaGnssDeg',
    label: string,
  ): JSX.Element => (
    <Optional label={label} unit="°" max={180} value={limits[name]} onChange={(value) => change({ [name]: value })} />
  );
  return (
    <section class="test-part" aria-label="Limits for a pass">
      <h3>Limits for a pass</h3>
      <div class="row plan-fields">
        {limit('maxRmsDeg', 'Largest RMS as installed')}
        {limit('maxBiasDeg', 'Largest bias')}
        {limit('maxSigmaMagDeg', 'Largest σ at rest')}
        {limit('maxSigmaGnssDeg', 'Largest σ GNSS')}
        {limits.maxSigmaGnssDeg !== null && (
          <Speed
            label="in bands from"
            valueMps={limits.fromSpeedMps}
            onChange={(fromSpeedMps) => change({ fromSpeedMps })}
          />
        )}
      </div>
    </section>
  );
}

export function SelectionFields(): JSX.Element {
  const { selection, minSpeedMps } = chosenTest.value;
  const change = (changes: Partial<typeof selection>): void => changeTest({ selection: { ...selection, ...changes } });
  return (
    <details class="test-part">
      <summary>What is compared</summary>
      <div class="row plan-fields">
        <Speed label="Least speed" valueMps={minSpeedMps} onChange={(mps) => changeTest({ minSpeedMps: mps })} />
        <Optional
          label="Fastest turn"
          unit="°/s"
          max={1000}
          value={selection.maxTurnRateDegps}
          onChange={(maxTurnRateDegps) => change({ maxTurnRateDegps })}
        />
        <Optional
          label="Largest field error"
          unit="%"
          max={1000}
          value={selection.maxFieldErrorPercent}
          onChange={(maxFieldErrorPercent) => change({ maxFieldErrorPercent })}
        />
        <Select<number>
          label="Least fix"
          value={selection.minFixQuality ?? FIX_QUALITY.none}
          choices={FIX_CHOICES}
          onChange={(quality) => change({ minFixQuality: quality || null })}
        />
      </div>
      <div class="row plan-fields">
        <Checkbox
          label="Leave out reversing"
          checked={selection.excludeReversing}
          onChange={(excludeReversing) => change({ excludeReversing })}
        />
        <Checkbox
          label="Leave out magnetic disturbances"
          checked={selection.excludeDisturbed}
          onChange={(excludeDisturbed) => change({ excludeDisturbed })}
        />
      </div>
    </details>
  );
}
