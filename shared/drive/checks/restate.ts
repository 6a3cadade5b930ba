import { blankTrackRow } from '../../azimuth/azimuth.ts';
import { unknownColumn } from '../../math/series/table.ts';
import { blankFix, type Fix } from '../../model/sink.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { writeReceiverRow } from '../tracks/receiver-row.ts';

/** A part after a check, and what the user must know of it. */
export interface Checked {
  part: ReceiverPart;
  warnings: string[];
}

export type StatedVelocity = Pick<Fix, 'speedMps' | 'courseDeg' | 'vuMps' | 'sigmaVelocityMps'>;

const DERIVED = [
  'veMps',
  'vnMps',
  'vuMps',
  'speedMps',
  'azimuthDeg',
  'sigmaAzimuthDeg',
  'varianceEastM2ps2',
  'varianceNorthM2ps2',
  'covarianceEastNorthM2ps2',
] as const;

export function statedVelocity(rows: FixRows, row: number): StatedVelocity {
  return {
    speedMps: rows.speedMps[row],
    courseDeg: rows.courseDeg[row],
    vuMps: rows.vuMps[row],
    sigmaVelocityMps: Math.sqrt(rows.varianceEastM2ps2[row]),
  };
}

/** The part as if the receiver had stated other velocities. What `change` leaves out stays. */
export function restated(
  part: ReceiverPart,
  change: (stated: StatedVelocity, row: number) => Partial<StatedVelocity>,
): ReceiverPart {
  const rows = { ...part.rows };
  for (const name of [...DERIVED, 'courseDeg'] as const) rows[name] = unknownColumn(rows.length);
  const [fix, trackRow] = [blankFix(part.name), blankTrackRow()];
  for (let row = 0; row < rows.length; row++) {
    const stated = statedVelocity(part.rows, row);
    writeReceiverRow(Object.assign(fix, stated, change(stated, row)), trackRow);
    for (const name of DERIVED) rows[name][row] = trackRow[name];
    rows.courseDeg[row] = fix.courseDeg;
  }
  return { ...part, rows };
}

/** Names a source with its file, unless it is named after the file. */
export function describeSource({ name, input }: Pick<ReceiverPart, 'name' | 'input'>): string {
  return input.name.endsWith(name) ? name : `"${name}" in ${input.name}`;
}

export function knownRows(column: Float64Array): Uint32Array {
  const rows = new Uint32Array(column.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) if (!Number.isNaN(column[row])) rows[count++] = row;
  return rows.subarray(0, count);
}
