import { formatUtc } from '../../gnss/time.ts';
import { escapeMarkup } from '../../text/markup.ts';
import { type Column, DECIMALS } from './column.ts';
import { comparedColumns, renamedColumns } from './epoch-columns.ts';
import { description, type ExportSource, labelledName, placedMarkers, positionedStretches } from './export-source.ts';

const NAMESPACES = [
  'xmlns="http://www.topografix.com/GPX/1/1"',
  // GPX 1.1 has no speed or course. This is the extension for them that most programs read.
  'xmlns:gpxtpx="http://www.garmin.com/xmlschemas/TrackPointExtension/v2"',
  'xmlns:azimuth="urn:azimuth-workstation:gpx:1"',
].join(' ');

export function* gpxText(source: ExportSource): Iterable<string> {
  const { drive, track, provenance } = source;
  const stretches = positionedStretches(source);
  const place = (row: number): string =>
    `lat="${track.latDeg[row].toFixed(DECIMALS.coordinate)}" lon="${track.lonDeg[row].toFixed(DECIMALS.coordinate)}"`;
  const time = (timeS: number): string => (drive.dated ? `<time>${formatUtc(timeS)}</time>` : '');
  const about = textElement('name', labelledName(source)) + textElement('desc', description(source));
  const height = renamedColumns(source, { height_m: 'ele' });
  const satellites = renamedColumns(source, { satellites: 'sat' });
  const motion = renamedColumns(source, { speed_mps: 'gpxtpx:speed', azimuth_deg: 'gpxtpx:course' });
  const comparison = comparedColumns(source, 'azimuth:');

  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<gpx version="1.1" creator="${escapeMarkup(provenance.generator)}" ${NAMESPACES}>\n<metadata>${about}</metadata>\n`;
  for (const { label, note, row, timeS } of placedMarkers(source, stretches)) {
    yield `<wpt ${place(row)}>${time(timeS)}${textElement('name', label)}${textElement('desc', note)}</wpt>\n`;
  }
  yield `<trk>${about}\n`;
  for (const rows of stretches) {
    yield '<trkseg>\n';
    for (const row of rows) {
      const extensions = element('gpxtpx:TrackPointExtension', cells(motion, row)) + cells(comparison, row);
      const standard = cells(height, row) + time(track.timeS[row]) + cells(satellites, row);
      yield `<trkpt ${place(row)}>${standard}${element('extensions', extensions)}</trkpt>\n`;
    }
    yield '</trkseg>\n';
  }
  yield '</trk>\n</gpx>\n';
}

/** An element with nothing in it is left out. */
function element(name: string, content: string): string {
  return content === '' ? '' : `<${name}>${content}</${name}>`;
}

function textElement(name: string, text: string): string {
  return element(name, escapeMarkup(text));
}

function cells(columns: Column[], row: number): string {
  return columns.map((column) => element(column.name, `${column.at(row) ?? ''}`)).join('');
}
