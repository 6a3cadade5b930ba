import { open, readFile } from 'node:fs/promises';
import Database from 'better-sqlite3';
import type { BaseMap } from '../../shared/contract/maps.ts';
import { UserError } from '../../shared/text/user-error.ts';

/** The window holds all of a GeoJSON file's shapes at once. */
const LARGEST_GEOJSON_BYTES = 50e6;
const GEOJSON_TYPE = /^(Feature|(Feature|Geometry)Collection|(Multi)?(Point|LineString|Polygon))$/;
const GET_RASTER = 'Export it as raster tiles (PNG, JPEG or WebP), or as GeoJSON.';

export interface TileSource {
  read(zoom: number, column: number, row: number): Promise<Uint8Array | null>;
  close(): Promise<void>;
}

export interface MapFile extends TileSource, Pick<BaseMap, 'kind' | 'attribution' | 'minZoom' | 'maxZoom'> {}

/** Recognises a map by its content. */
export async function openMapFile(path: string, name: string): Promise<MapFile> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16));
  const { size } = await file.stat();
  await file.close();
  const start = buffer.toString('latin1');
  try {
    if (start.startsWith('SQLite format 3')) return openMbtiles(path, name);
    return await (start.startsWith('PMTiles') ? openPmtiles(path, name) : openGeojson(path, name, size));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`${name} is not a sound MBTiles, PMTiles or GeoJSON file. Export it again as one of those.`, {
      cause: error,
    });
  }
}

/** MBTiles 1.3. Its rows count from the south. */
function openMbtiles(path: string, name: string): MapFile {
  const database = new Database(path, { readonly: true });
  try {
    const metadata = new Map(database.prepare<[], [string, string]>('SELECT name, value FROM metadata').raw().all());
    if (/pbf|mvt|protobuf/.test(metadata.get('format') ?? '')) throw vectorTiles(name);
    const zoom = (end: 'min' | 'max'): number =>
      Number(database.prepare(`SELECT ${end}(zoom_level) FROM tiles`).pluck().get());
    const tile = database
      .prepare<number[], Uint8Array>(
        'SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?',
      )
      .pluck();
    return {
      kind: 'mbtiles',
      attribution: plainText(metadata.get('attribution')),
      minZoom: zoom('min'),
      maxZoom: zoom('max'),
      read: async (zoom, column, row) => tile.get(zoom, column, 2 ** zoom - 1 - row) ?? null,
      close: async () => void database.close(),
    };
  } catch (error) {
    database.close();
    throw error;
  }
}

async function openPmtiles(path: string, name: string): Promise<MapFile> {
  const { PMTiles, TileType } = await import('pmtiles');
  const file = await open(path);
  const { size } = await file.stat();
  const archive = new PMTiles({
    getKey: () => path,
    async getBytes(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      await file.read(bytes, 0, bytes.length, offset);
      return { data: bytes.buffer };
    },
  });
  try {
    const { tileType, minZoom, maxZoom } = await archive.getHeader();
    if (tileType === TileType.Mvt || tileType === TileType.Mlt) throw vectorTiles(name);
    const metadata = (await archive.getMetadata()) as { attribution?: unknown };
    return {
      kind: 'pmtiles',
      attribution: plainText(metadata.attribution),
      minZoom,
      maxZoom,
      async read(zoom, column, row) {
        const tile = await archive.getZxy(zoom, column, row);
        return tile ? new Uint8Array(tile.data) : null;
      },
      close: () => file.close(),
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function openGeojson(path: string, name: string, sizeBytes: number): Promise<MapFile> {
  if (sizeBytes > LARGEST_GEOJSON_BYTES) {
    throw new UserError(
      `${name} is not a tile archive, and GeoJSON may have ${LARGEST_GEOJSON_BYTES / 1e6} MB at most. Cut it to the test area.`,
    );
  }
  const { type, attribution, copyright } = JSON.parse(await readShapes(path));
  if (!GEOJSON_TYPE.test(type)) throw new TypeError('No GeoJSON type');
  const noTiles = { minZoom: 0, maxZoom: 0, read: async () => null, close: async () => {} };
  return { kind: 'geojson', attribution: plainText(attribution ?? copyright), ...noTiles };
}

export async function readShapes(path: string): Promise<string> {
  return new TextDecoder().decode(await readFile(path));
}

function vectorTiles(name: string): UserError {
  return new UserError(`${name} holds vector tiles, which are not drawn. ${GET_RASTER}`);
}

/** Archives give their credit as HTML, and the window shows only text. */
function plainText(html: unknown): string {
  if (typeof html !== 'string') return '';
  return html
    .replace(/<[^>]*>/g, '')
    .replaceAll('&copy;', '©')
    .replaceAll('&amp;', '&')
    .trim()
    .slice(0, 300);
}
