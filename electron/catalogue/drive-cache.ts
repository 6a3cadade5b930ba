import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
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

/** Undefined if there is none, or it is stale or damaged. */
export function readCachedDrive(path: string, key: Buffer): Drive | undefined {
  try {
    const file = readFileSync(path);
    const body = file.subarray(HEADER_BYTES);
    const sound = key.equals(file.subarray(0, KEY_BYTES)) && file.readUInt32LE(KEY_BYTES) === crc32(body);
    return sound ? deserialize(body) : undefined;
  } catch {
    return undefined;
  }
}

/** The drive is copied at once, so its caller need not wait. Nor is the disk waited for: the checksum shows a torn file. */
export async function writeCachedDrive(path: string, key: Buffer, drive: Drive): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  try {
    const body = serialize(drive);
    const header = Buffer.concat([key], HEADER_BYTES);
    header.writeUInt32LE(crc32(body), KEY_BYTES);
    mkdirSync(dirname(path), { recursive: true });
    await writeFile(draft, [header, body]);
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
