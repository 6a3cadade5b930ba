import { constantColumn, DECIMALS, rounded } from './column.ts';
import { epochColumns } from './epoch-columns.ts';
import { type ExportSource, labelledName, placedMarkers, positionedStretches } from './export-source.ts';
import { markerTimes, rowWriter } from './json.ts';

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
