import { formatUtc } from '../../gnss/time.ts';
import { escapeMarkup } from '../../text/markup.ts';
import { type Column, DECIMALS } from './column.ts';
import { comparedColumns, renamedColumns } from './epoch-columns.ts';
import { description, type ExportSource, labelledName, placedMarkers, positionedStretches } from './export-source.ts';

/** A balloon would otherwise show the name, and show it as HTML. */
const STYLE =
  '<Style id="drive"><LineStyle><color>ffb06515</color><width>3</width></LineStyle>' +
  '<BalloonStyle><text>$[description]</text></BalloonStyle></Style>';

export function* kmlText(source: ExportSource): Iterable<string> {
  const { drive } = source;
  const stretches = positionedStretches(source);
  const about = nameAndDescription(labelledName(source), description(source));
  const motion = renamedColumns(source, { speed_mps: 'speed_mps', azimuth_deg: 'azimuth_deg' });
  const columns = [...motion, ...comparedColumns(source)];
  const fields = columns.map(({ name }) => `<gx:SimpleArrayField name="${name}" type="float"/>`);

  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">\n';
  yield `<Document>${about}\n${STYLE}\n<Schema id="epoch">${fields.join('')}</Schema>\n`;
  for (const rows of stretches) {
    yield `<Placemark>${about}\n`;
    yield* drive.dated ? timedTrack(source, rows, columns) : plainLine(source, rows);
    yield '</Placemark>\n';
  }
  for (const { label, note, row } of placedMarkers(source, stretches)) {
    const point = `<Point><coordinates>${coordinates(source, row).join(',')}</coordinates></Point>`;
    yield `<Placemark>${nameAndDescription(label, note)}${point}</Placemark>\n`;
  }
  yield '</Document>\n</kml>\n';
}

/** Viewers read a description as HTML once the XML is decoded, so it is escaped for both. */
function nameAndDescription(name: string, text: string): string {
  const html = escapeMarkup(text).replaceAll('\n', '<br>');
  return `<name>${escapeMarkup(name)}</name><description>${escapeMarkup(html)}</description><styleUrl>#drive</styleUrl>`;
}

/** Heights are on the ellipsoid, where KML wants sea level, so the track is left to lie on the ground. */
function coordinates({ track }: ExportSource, row: number): string[] {
  const place = [track.lonDeg[row], track.latDeg[row]].map((deg) => deg.toFixed(DECIMALS.coordinate));
  return [...place, (track.heightM[row] || 0).toFixed(2)];
}

function* timedTrack(source: ExportSource, rows: number[], columns: Column[]): Iterable<string> {
  yield '<gx:Track>\n';
  for (const row of rows) yield `<when>${formatUtc(source.track.timeS[row])}</when>\n`;
  for (const row of rows) yield `<gx:coord>${coordinates(source, row).join(' ')}</gx:coord>\n`;
  yield '<ExtendedData><SchemaData schemaUrl="#epoch">\n';
  for (const column of columns) {
    yield `<gx:SimpleArrayData name="${column.name}">\n`;
    for (const row of rows) yield `<gx:value>${column.at(row) ?? ''}</gx:value>\n`;
    yield '</gx:SimpleArrayData>\n';
  }
  yield '</SchemaData></ExtendedData>\n</gx:Track>\n';
}

function* plainLine(source: ExportSource, rows: number[]): Iterable<string> {
  const geometry = rows.length > 1 ? 'LineString' : 'Point';
  yield `<${geometry}><coordinates>\n`;
  for (const row of rows) yield `${coordinates(source, row).join(',')}\n`;
  yield `</coordinates></${geometry}>\n`;
}
