import { formatUtc } from '../../gnss/time.ts';
import { type Column, DECIMALS, rounded } from './column.ts';
import { epochColumns } from './epoch-columns.ts';
import type { ExportSource } from './export-source.ts';

export function* jsonText(source: ExportSource): Iterable<string> {
  const { drive, track, provenance } = source;
  const { name, vehicle, notes, generator, inputs } = provenance;
  const head = {
    ...{ generator, name, vehicle, notes },
    simulated: drive.simulated,
    inputs,
    markers: drive.markers.map(({ timeS, note }) => ({ ...markerTimes(source, timeS), note })),
    analysis: source.result ?? null,
  };
  const epochJson = rowWriter(epochColumns(source));
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "epochs": [`;
  for (let row = 0; row < track.length; row++) yield `${row === 0 ? '' : ','}\n    ${epochJson(row)}`;
  yield '\n  ]\n}\n';
}

export function markerTimes(
  { drive, track }: ExportSource,
  timeS: number,
): { utc: string | null; elapsed_s: number | null } {
  return { utc: drive.dated ? formatUtc(timeS) : null, elapsed_s: rounded(timeS - track.timeS[0], DECIMALS.time) };
}

/** Gives one epoch as a JSON object. */
export function rowWriter(columns: Column[]): (row: number) => string {
  const keys = columns.map(({ name }) => `"${name}":`);
  const valueText = (value: number | string | null): string =>
    typeof value === 'string' ? JSON.stringify(value) : `${value}`;
  return (row) => `{${columns.map((column, c) => keys[c] + valueText(column.at(row))).join(',')}}`;
}
