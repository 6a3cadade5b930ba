import type { ComponentChildren, JSX } from 'preact';
import { NumberField } from '../../../components/fields.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';

export function SettingGroup({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details class="setting-group" open={open}>
      <summary>{title}</summary>
      <div class="setting-fields">{children}</div>
    </details>
  );
}

interface OptionalNumberProps<Unset> {
  label: string;
  unit: string;
  min: number;
  max: number;
  value: number | Unset;
  /** What the empty field stands for. */
  unset: Unset;
  placeholder: string;
  onChange(value: number | Unset): void;
}

export function OptionalNumber<Unset extends 'auto' | null>({
  value,
  unset,
  ...props
}: OptionalNumberProps<Unset>): JSX.Element {
  return (
    <NumberField
      {...props}
      labelAt="inline"
      value={typeof value === 'number' ? value : Number.NaN}
      onClear={() => props.onChange(unset)}
    />
  );
}

/** Typed in the user's unit, kept in m/s. */
export function SpeedField({
  label,
  valueMps,
  onChange,
}: {
  label: string;
  valueMps: number;
  onChange(valueMps: number): void;
}): JSX.Element {
  const { label: unit, perMps } = speedUnit.value;
  return (
    <NumberField
      label={label}
      labelAt="inline"
      unit={unit}
      min={0}
      max={1000}
      value={Number((valueMps * perMps).toFixed(2))}
      onChange={(value) => onChange(value / perMps)}
    />
  );
}
