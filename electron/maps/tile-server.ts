import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import packageJson from '../../package.json' with { type: 'json' };
import type { TileAddress } from '../../shared/contract/maps.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { OpenMap } from './map-files.ts';

/** Few servers go deeper. Beyond it the window enlarges what there is. */
const ZOOMS = { minZoom: 0, maxZoom: 19 };
const FRESH_MS = 30 * 86_400_000;
const PATIENCE_MS = 15_000;
const LARGEST_TILE_BYTES = 4e6;
/** The first bytes of PNG, JPEG, WebP and AVIF. A hotel's log-in page must not be kept as a tile. */
const PICTURE = /^(\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP|.{4}ftypavi)/s;

/** Fetches the tiles that are asked for, and keeps them in `folder` for use offline. */
export function openTileServer(address: TileAddress, folder: string): OpenMap {
  const { template, attribution, online } = address;
  const host = hostOf(template);
  const kept = join(folder, createHash('sha256').update(template).digest('hex').slice(0, 16));
  const closing = new AbortController();
  return {
    map: { kind: 'address', name: host, attribution, address, ...ZOOMS },
    async read(zoom, column, row) {
      const path = join(kept, `${zoom}`, `${column}-${row}`);
      const keptMs = (await stat(path).catch(() => null))?.mtimeMs;
      if (keptMs !== undefined && (!online || Date.now() - keptMs < FRESH_MS)) return readFile(path);
      if (!online) return null;
      try {
        const tile = await fetchTile(addressOf(template, zoom, column, row), closing.signal);
        if (tile) await keep(path, tile);
        return tile;
      } catch (error) {
        if (keptMs !== undefined) return readFile(path);
        if (closing.signal.aborted) return null;
        const cause = error instanceof UserError ? error.message : 'does not answer';
        throw new UserError(`${host} ${cause}, so only the tiles that were kept are shown.`, { cause: error });
      }
    },
    close: async () => closing.abort(),
  };
}

/** Throws unless the template is the address of a tile server. */
export function hostOf(template: string): string {
  const address = URL.parse(addressOf(template, 0, 0, 0));
  const complete = [/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(template));
  if (address && /^https?:$/.test(address.protocol) && complete) return address.host;
  throw new UserError('A tile address begins with https:// or http://, and has {z}, {x} and {y} in it.');
}

function addressOf(template: string, zoom: number, column: number, row: number): string {
  const parts = { z: zoom, x: column, y: row, '-y': 2 ** zoom - 1 - row, s: 'a', r: '' };
  return template.replace(/\{(-y|[zxysr])\}/g, (_, name: keyof typeof parts) => `${parts[name]}`);
}

async function fetchTile(address: string, closing: AbortSignal): Promise<Uint8Array | null> {
  const response = await fetch(address, {
    headers: { 'user-agent': `${packageJson.name}/${packageJson.version}` },
    signal: AbortSignal.any([closing, AbortSignal.timeout(PATIENCE_MS)]),
  });
  if (response.status !== 200) {
    await response.body?.cancel();
    if (response.status === 404 || response.status === 204) return null;
    throw new UserError(`answers with status ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let sizeBytes = 0;
  for await (const chunk of response.body ?? []) {
    sizeBytes += chunk.length;
    if (sizeBytes > LARGEST_TILE_BYTES) throw new UserError('sends more than a tile');
    chunks.push(chunk);
  }
  const tile = Buffer.concat(chunks);
  if (!PICTURE.test(tile.toString('latin1', 0, 12))) throw new UserError('sends something that is not a picture');
  return tile;
}

/** Without blocking, since this thread also logs the ports. */
async function keep(path: string, tile: Uint8Array): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, tile);
    await rename(draft, path);
  } catch {
    // A full disk costs the offline copy, not the map.
  }
}
