import type { JSX } from 'preact';
import { speedText, speedUnit } from '../preferences/speed-unit.ts';
import { parseBandEdges } from './band-edges.ts';
import type { Bound } from './binding.ts';
import { type Labelled, NumberField, type NumberFieldProps, ParsedField } from './fields.tsx';

export const FASTEST_MPS = 400;

/** Typed in the user's unit, kept in m/s. */
export function SpeedField<Unset extends 'auto' = never>(props: NumberFieldProps<Unset>): JSX.Element {
  const { label, perMps } = speedUnit.value;
  return <NumberField<Unset> min={0} max={FASTEST_MPS} decimals={2} {...props} unit={label} scale={perMps} />;
}

export function VelocitySigmaField(props: Labelled & Bound<number | 'auto'>): JSX.Element {
  return <SpeedField {...props} unset="auto" min={0.0001} max={100} decimals={6} />;
}

interface BandEdgesProps extends Omit<Labelled, 'label'>, Bound<number[] | 'auto'> {
  most?: number;
}

export function BandEdgesField({ value: edgesMps, onChange, most = 50, ...props }: BandEdgesProps): JSX.Element {
  const { label, perMps } = speedUnit.value;
  const problem = `Type up to ${most} speeds with spaces between, such as 3 7.5 15.`;
  function commit(text: string): void {
    const edges = parseBandEdges(text) ?? [];
    onChange(edges.length === 0 ? 'auto' : edges.map((edge) => edge / perMps));
  }
  return (
    <ParsedField
      {...props}
      label="Bands meet at"
      unit={label}
      placeholder="auto"
      shown={edgesMps === 'auto' ? '' : edgesMps.map((mps) => Number(speedText(mps, 2))).join(' ')}
      problemOf={(text) => ((parseBandEdges(text)?.length ?? Number.NaN) <= most ? '' : problem)}
      onCommit={commit}
    />
  );
}
