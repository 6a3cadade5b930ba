import type { JSX } from 'preact';
import { SIGNED_AXES } from '../../shared/compass/profile/profile.ts';
import { FIX_LABELS } from '../../shared/contract/link.ts';
import { PLATFORMS, type PlatformKind } from '../../shared/model/platform.ts';
import { FIX_QUALITY, type SensorAxes } from '../../shared/model/sink.ts';
import { capitalised } from '../../shared/output/wording/table.ts';
import type { Bound } from './binding.ts';
import { Select } from './fields.tsx';

const MOUNTINGS = SIGNED_AXES.flatMap((forward) =>
  SIGNED_AXES.filter((down) => down[1] !== forward[1]).map((down): SensorAxes => ({ forward, down })),
);

export function AxesSelect(props: Bound<SensorAxes | null>): JSX.Element {
  const text = ({ forward, down }: SensorAxes): string => `${forward} forward, ${down} down`;
  return <Select {...props} label="Sensor axes" none="Automatic" choices={MOUNTINGS} text={text} />;
}

export function PlatformSelect(props: Bound<PlatformKind | 'auto'>): JSX.Element {
  const text = (kind: string): string => (kind === 'auto' ? 'Automatic' : capitalised(kind));
  return <Select {...props} label="Platform" choices={['auto', ...PLATFORMS]} text={text} />;
}

export function FixSelect({ value, onChange }: Bound<number | null>): JSX.Element {
  const fixes = Object.values(FIX_QUALITY).filter((quality) => quality >= FIX_QUALITY.single);
  const text = (quality: number): string => FIX_LABELS[quality];
  return <Select label="Least fix" none="Any" choices={fixes} text={text} value={value || null} onChange={onChange} />;
}
