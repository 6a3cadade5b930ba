import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import type { GivenFile } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';

/** File systems allow 255 bytes, a character takes up to four, and an atomic write adds a suffix. */
const LONGEST_NAME_BYTES = 180;

interface Entry {
  path: string;
  use: 'source' | 'target';
  temporary: boolean;
}

/** The only files outside the data folder that a window can reach: those that the user gave it, or chose to save to. */
export class FileHandles {
  private readonly entries = new Map<string, Entry>();
  private readonly temporaryFolder = join(tmpdir(), `azimuth-${randomUUID()}`);

  /** For a path that came from a native dialog, a drop or the operating system. */
  give(path: string): GivenFile {
    const name = basename(path);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UserError(`${name} does not exist any more. Choose it again.`);
    if (!stats.isFile() && !stats.isDirectory()) throw new UserError(`${name} is neither a file nor a folder.`);
    return { handle: this.add({ path, use: 'source', temporary: false }), name, sizeBytes: stats.size };
  }

  /** For a path that came from a native save dialog. */
  allowTarget(path: string): string {
    return this.add({ path, use: 'target', temporary: false });
  }

  /** A place for an upload or a download, in a folder of its own so that it keeps its name. */
  reserve(name: string, use: Entry['use']): string {
    const folder = join(this.temporaryFolder, randomUUID());
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return this.add({ path: join(folder, safeFileName(name)), use, temporary: true });
  }

  reserveFolder(name: string): string {
    const handle = this.reserve(name, 'source');
    mkdirSync(this.source(handle).path);
    return handle;
  }

  /** A place inside a reserved folder. No part of `memberPath` can lead out of it. */
  placeIn(folderHandle: string, memberPath: string): string {
    const { path: folder, temporary } = this.find(folderHandle, 'source');
    if (!temporary) throw new UserError('Files can be uploaded only into a folder that was reserved for them.');
    const path = join(folder, ...memberPath.split('/').map(safeFileName));
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }

  source(handle: string): { path: string; name: string } {
    const { path } = this.find(handle, 'source');
    return { path, name: basename(path) };
  }

  target(handle: string): string {
    return this.find(handle, 'target').path;
  }

  async release(handle: string): Promise<void> {
    const entry = this.entries.get(handle);
    this.entries.delete(handle);
    if (entry?.temporary) await rm(dirname(entry.path), { recursive: true, force: true });
  }

  close(): void {
    this.entries.clear();
    rmSync(this.temporaryFolder, { recursive: true, force: true });
  }

  private add(entry: Entry): string {
    const handle = randomUUID();
    this.entries.set(handle, entry);
    return handle;
  }

  private find(handle: string, use: Entry['use']): Entry {
    const entry = this.entries.get(handle);
    if (entry?.use !== use) throw new UserError('That file is no longer open. Choose it again.');
    return entry;
  }
}

/** A name that is one path segment on every system, and keeps its extension. */
export function safeFileName(name: string): string {
  const plain = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[. ]+|[. ]+$/g, '') || 'file';
  const extension = extname(plain).length <= 12 ? extname(plain) : '';
  const stem = [...plain.slice(0, plain.length - extension.length)];
  while (Buffer.byteLength(stem.join('')) > LONGEST_NAME_BYTES) stem.pop();
  return stem.join('') + extension;
}
