import type { ExportFormat, ExportOptions } from '../report/document/output-options.ts';
import { csvText } from './csv.ts';
import type { ExportSource } from './export-source.ts';
import { gpxText } from './gpx.ts';
import { geoJsonText, jsonText } from './json.ts';
import { kmlText } from './kml.ts';

const CHUNK_CHARACTERS = 1 << 16;

export type TextExportOptions = ExportOptions & { format: Exclude<ExportFormat, 'raw'> };

const WRITERS = { csv: csvText, json: jsonText, gpx: gpxText, kml: kmlText, geojson: geoJsonText };

/** The file in pieces of a size that suits a write, made as they are asked for. */
export function* exportText(source: ExportSource, options: TextExportOptions): Iterable<string> {
  let chunk = '';
  for (const piece of WRITERS[options.format](source, options)) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
