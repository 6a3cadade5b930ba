import type { JSX } from 'preact';
import { speedText, speedUnit } from '../preferences/speed-unit.ts';
import { parseBandEdges } from './band-edges.ts';
import { type Labelled, NumberField, ParsedField } from './fields.tsx';

interface SpeedFieldProps extends Labelled {
  valueMps: number;
  onChange(valueMps: number): void;
  minMps?: number;
}

export const FASTEST_MPS = 400;

/** Typed in the user's unit, kept in m/s. */
export function SpeedField({ valueMps, onChange, minMps = 0, ...props }: SpeedFieldProps): JSX.Element {
  const { label: unit, perMps } = speedUnit.value;
  const shown = { unit, min: minMps * perMps, max: FASTEST_MPS * perMps, value: Number(speedText(valueMps, 2)) };
  return <NumberField {...props} {...shown} onChange={(value) => onChange(value / perMps)} />;
}

interface BandEdgesProps extends Omit<Labelled, 'label'> {
  edgesMps: number[] | 'auto';
  onChange(edgesMps: number[] | 'auto'): void;
  most?: number;
}

export function BandEdgesField({ edgesMps, onChange, most = 50, ...props }: BandEdgesProps): JSX.Element {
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
