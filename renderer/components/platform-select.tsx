import type { JSX } from 'preact';
import { PLATFORMS, type PlatformKind } from '../../shared/model/platform.ts';
import { capitalised } from '../../shared/output/wording/table.ts';
import { Select } from './fields.tsx';

const CHOICES = [
  { value: 'auto', label: 'Automatic' } as const,
  ...PLATFORMS.map((value) => ({ value, label: capitalised(value) })),
];

interface PlatformSelectProps {
  value: PlatformKind | 'auto';
  onChange(value: PlatformKind | 'auto'): void;
  labelAt?: 'inline';
}

export function PlatformSelect(props: PlatformSelectProps): JSX.Element {
  return <Select {...props} label="Platform" choices={CHOICES} />;
}
