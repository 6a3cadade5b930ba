import { type FileHandle, open, readFile } from 'node:fs/promises';
import Database from 'better-sqlite3';
import type { BaseMap } from '../../shared/contract/maps.ts';
import { UserError } from '../../shared/text/user-error.ts';

/** The window holds all of a GeoJSON file's shapes at once. */
const LARGEST_GEOJSON_BYTES = 50e6;
const GEOJSON_TYPE = /^(Feature|(Feature|Geometry)Collection|(Multi)?(Point|LineString|Polygon))$/;
const GET_RASTER = 'Export it as raster tiles (PNG, JPEG or WebP), or as GeoJSON.';

export interface OpenMap {
  map: BaseMap;
  read(zoom: number, column: number, row: number): Promise<Uint8Array | null>;
  close(): Promise<void>;
}

type Content = Pick<OpenMap, 'read'> & Pick<BaseMap, 'kind' | 'minZoom' | 'maxZoom'> & { attribution: unknown };

/** Recognises a map by its content. */
export async function openMapFile(path: string, name: string): Promise<OpenMap> {
  const file = await open(path);
  let database: Database.Database | undefined;
  const close = (): Promise<void> => {
    database?.close();
    return file.close();
  };
  try {
    const start = (await file.read(Buffer.alloc(16))).buffer.toString('latin1');
    const { size } = await file.stat();
    if (start.startsWith('SQLite format 3')) database = new Database(path, { readonly: true });
    const { read, attribution, ...facts } = database
      ? mbtiles(database, name)
      : await (start.startsWith('PMTiles') ? pmtiles(file, name, size) : geojson(path, name, size));
    return { map: { ...facts, attribution: plainText(attribution), name, address: null }, read, close };
  } catch (error) {
    await close();
    if (error instanceof UserError) throw error;
    const message = `${name} is not a sound MBTiles, PMTiles or GeoJSON file. Export it again as one of those.`;
    throw new UserError(message, { cause: error });
  }
}

/** MBTiles 1.3. Its rows count from the south. */
function mbtiles(database: Database.Database, name: string): Content {
  const metadata = new Map(database.prepare<[], [string, string]>('SELECT name, value FROM metadata').raw().all());
  if (/pbf|mvt|protobuf/.test(metadata.get('format') ?? '')) throw vectorTiles(name);
  const [minZoom, maxZoom] = ['min', 'max'].map((end) =>
    Number(database.prepare(`SELECT ${end}(zoom_level) FROM tiles`).pluck().get()),
  );
  const sql = 'SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?';
  const tile = database.prepare<number[], Uint8Array>(sql).pluck();
  const read: OpenMap['read'] = async (zoom, column, row) => tile.get(zoom, column, 2 ** zoom - 1 - row) ?? null;
  return { kind: 'mbtiles', attribution: metadata.get('attribution'), minZoom, maxZoom, read };
}

async function pmtiles(file: FileHandle, name: string, sizeBytes: number): Promise<Content> {
  const { PMTiles, TileType } = await import('pmtiles');
  const archive = new PMTiles({
    getKey: () => name,
    async getBytes(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, sizeBytes - offset)));
      await file.read(bytes, 0, bytes.length, offset);
      return { data: bytes.buffer };
    },
  });
  const { tileType, minZoom, maxZoom } = await archive.getHeader();
  if (tileType === TileType.Mvt || tileType === TileType.Mlt) throw vectorTiles(name);
  const { attribution } = (await archive.getMetadata()) as { attribution?: unknown };
  const read: OpenMap['read'] = async (zoom, column, row) => {
    const tile = await archive.getZxy(zoom, column, row);
    return tile ? new Uint8Array(tile.data) : null;
  };
  return { kind: 'pmtiles', attribution, minZoom, maxZoom, read };
}

async function geojson(path: string, name: string, sizeBytes: number): Promise<Content> {
  if (sizeBytes > LARGEST_GEOJSON_BYTES) {
    throw new UserError(
      `${name} is not a tile archive, and GeoJSON may have ${LARGEST_GEOJSON_BYTES / 1e6} MB at most. Cut it to the test area.`,
    );
  }
  const { type, attribution, copyright } = JSON.parse(await readShapes(path));
  if (!GEOJSON_TYPE.test(type)) throw new TypeError('No GeoJSON type');
  return { kind: 'geojson', attribution: attribution ?? copyright, minZoom: 0, maxZoom: 0, read: async () => null };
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
