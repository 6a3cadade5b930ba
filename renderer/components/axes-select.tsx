import type { JSX } from 'preact';
import { SIGNED_AXES } from '../../shared/compass/profile/profile.ts';
import type { SensorAxes } from '../../shared/model/sink.ts';
import { Select } from './fields.tsx';

const MOUNTINGS = SIGNED_AXES.flatMap((forward) =>
  SIGNED_AXES.filter((down) => down[1] !== forward[1]).map((down): SensorAxes => ({ forward, down })),
);

function axesLabel(axes: SensorAxes | null): string {
  return axes ? `${axes.forward} forward, ${axes.down} down` : 'Automatic';
}

export function AxesSelect({
  value,
  onChange,
}: {
  value: SensorAxes | null;
  onChange(axes: SensorAxes | null): void;
}): JSX.Element {
  return (
    <Select
      label="Sensor axes"
      value={axesLabel(value)}
      choices={[null, ...MOUNTINGS].map(axesLabel).map((label) => ({ value: label, label }))}
      onChange={(label) => onChange(MOUNTINGS.find((axes) => axesLabel(axes) === label) ?? null)}
    />
  );
}
