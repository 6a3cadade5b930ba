import { formatUtc } from '../../gnss/time.ts';
import { type Column, constantColumn, DECIMALS, rounded } from './column.ts';
import { epochColumns } from './epoch-columns.ts';
import { type ExportSource, labelledName, placedMarkers, positionedStretches } from './export-source.ts';

export function* jsonText(source: ExportSource): Iterable<string> {
  const { drive, track, provenance, result: analysis = null } = source;
  const { name, vehicle, notes, generator, inputs } = provenance;
  const markers = drive.markers.map(({ timeS, note }) => ({ ...markerTimes(source, timeS), note }));
  const head = { generator, name, vehicle, notes, simulated: drive.simulated, inputs, markers, analysis };
  const epochJson = rowWriter(epochColumns(source));
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "epochs": [`;
  for (let row = 0; row < track.length; row++) yield `${row === 0 ? '' : ','}\n    ${epochJson(row)}`;
  yield '\n  ]\n}\n';
}

function markerTimes({ drive, track }: ExportSource, timeS: number): object {
  return { utc: drive.dated ? formatUtc(timeS) : null, elapsed_s: rounded(timeS - track.timeS[0], DECIMALS.time) };
}

/** Gives one epoch as a JSON object. */
function rowWriter(columns: Column[]): (row: number) => string {
  const keys = columns.map(({ name }) => `"${name}":`);
  const valueText = (value: number | string | null): string =>
    typeof value === 'string' ? JSON.stringify(value) : `${value}`;
  return (row) => `{${columns.map((column, c) => keys[c] + valueText(column.at(row))).join(',')}}`;
}

/** RFC 7946: the track as lines, then a point for each epoch and each marker. The `kind` property tells them apart. */
export function* geoJsonText(source: ExportSource): Iterable<string> {
  const { track, provenance, drive } = source;
  const stretches = positionedStretches(source);
  const simulated = Number(drive.simulated);
  const position = (row: number): string =>
    `[${rounded(track.lonDeg[row], DECIMALS.coordinate)},${rounded(track.latDeg[row], DECIMALS.coordinate)}]`;
  const feature = (type: string, coordinates: string, properties: string): string =>
    `{"type":"Feature","geometry":{"type":"${type}","coordinates":${coordinates}},"properties":${properties}}`;

  yield `{"type":"FeatureCollection","name":${JSON.stringify(labelledName(source))},"features":[`;
  let separator = '\n';
  const { name, vehicle, notes } = provenance;
  for (const rows of stretches.filter(({ length }) => length > 1)) {
    const properties = JSON.stringify({ kind: 'track', name, vehicle, notes, simulated });
    yield separator + feature('LineString', `[${rows.map(position).join(',')}]`, properties);
    separator = ',\n';
  }
  const epochProperties = rowWriter([constantColumn('kind', 'epoch'), ...epochColumns(source)]);
  for (const row of stretches.flat()) {
    yield separator + feature('Point', position(row), epochProperties(row));
    separator = ',\n';
  }
  for (const { label, note, row, timeS } of placedMarkers(source, stretches)) {
    const properties = { kind: 'marker', name: label, notes: note, ...markerTimes(source, timeS), simulated };
    yield separator + feature('Point', position(row), JSON.stringify(properties));
  }
  yield '\n]}\n';
}
