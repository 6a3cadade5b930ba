import { createHash, randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readdirSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { ColumnReceiver, ColumnSender } from '../../shared/contract/column-channel.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { attempt } from '../files/attempt.ts';
import type { StoredRecording } from '../storage/recording-format.ts';

/** Set by the build. A file's time cannot stand for it: inside the packaged app, that is the time of loading. */
declare const BUILD_ID: string | undefined;

const LARGEST_CACHE_BYTES = 2 * 2 ** 30;
const KEY_BYTES = 32;
const HEADER_BYTES = KEY_BYTES + 8;

export function cachePath(dataFolder: string, id: string): string {
  return join(dataFolder, 'cache', `${id}.drive`);
}

/** All that a drive depends on. A stream's bytes only ever grow. */
export function cacheKey({ startUtcS, simulated, streams, events }: StoredRecording, choices: DriveChoices): Buffer {
  const program = typeof BUILD_ID === 'string' ? BUILD_ID : `source ${statSync(new URL(import.meta.url)).mtimeMs}`;
  const chosen = Object.entries(choices).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  const facts = [program, startUtcS, simulated, streams, events, chosen.sort()];
  return createHash('sha256').update(JSON.stringify(facts)).digest();
}

/** Follows the header. The long columns follow it in turn, since serializing them would copy each several times. */
interface Outline {
  value: unknown;
  lengths: number[];
  checksum: number;
}

function checksumOf(columns: Float64Array[]): number {
  return columns.reduce((sum, { buffer }) => crc32(new Uint8Array(buffer), sum), 0);
}

/** Undefined if there is none, or it is stale or damaged. */
export function readCachedDrive(path: string, key: Buffer): Drive | undefined {
  const file = attempt(() => openSync(path, 'r'));
  if (file === undefined) return undefined;
  const read = <View extends NodeJS.ArrayBufferView>(view: View): View => {
    readSync(file, view);
    return view;
  };
  const drive = attempt(() => {
    const header = read(Buffer.alloc(HEADER_BYTES));
    if (!key.equals(header.subarray(0, KEY_BYTES))) return undefined;
    const outline = read(Buffer.alloc(Math.min(header.readUInt32LE(KEY_BYTES + 4), fstatSync(file).size)));
    if (header.readUInt32LE(KEY_BYTES) !== crc32(outline)) return undefined;
    const { value, lengths, checksum }: Outline = deserialize(outline);
    const columns = lengths.map((length) => read(new Float64Array(length)));
    if (checksumOf(columns) !== checksum) return undefined;
    return new ColumnReceiver().unpack({ value, added: new Map(columns.entries()) }) as Drive;
  });
  closeSync(file);
  return drive;
}

/** The drive is copied at once, so its caller need not wait. Nor is the disk waited for: the checksums show a torn file. */
export async function writeCachedDrive(path: string, key: Buffer, drive: Drive): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  try {
    const { value, added } = new ColumnSender().pack(drive);
    const columns = [...added.values()];
    const lengths = columns.map(({ length }) => length);
    const outline = serialize({ value, lengths, checksum: checksumOf(columns) } satisfies Outline);
    const header = Buffer.concat([key], HEADER_BYTES);
    header.writeUInt32LE(crc32(outline), KEY_BYTES);
    header.writeUInt32LE(outline.length, KEY_BYTES + 4);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, [header, outline, ...columns.map(({ buffer }) => new Uint8Array(buffer))]);
    renameSync(draft, path);
    dropOldest(dirname(path));
  } catch {
    // Without a cache, as on a full disk, the drive is only slower to open.
    attempt(() => rmSync(draft));
  }
}

function dropOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }));
  let keptBytes = 0;
  for (const { path, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
    if (keptBytes > LARGEST_CACHE_BYTES) rmSync(path, { force: true });
    keptBytes += stats.size;
  }
}
