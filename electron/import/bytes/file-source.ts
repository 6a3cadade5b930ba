import {
  appendFileSync,
  closeSync,
  fstatSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { UserError } from '../../../shared/text/user-error.ts';
import type { ByteSource, ReadWatcher } from './byte-source.ts';
import { LARGEST_INPUT_BYTES, TOO_LARGE } from './limits.ts';

let folder: string | undefined;
let spooled = 0;

function spoolFolder(): string {
  if (folder) return folder;
  const made = mkdtempSync(join(tmpdir(), 'azimuth-'));
  process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  folder = made;
  return made;
}

/** Keeps bytes in a temporary file until this process or worker ends. */
export function spoolToFile(name: string, chunks: Iterable<Uint8Array>): { path: string; sizeBytes: number } {
  const path = join(spoolFolder(), String(spooled++));
  let sizeBytes = 0;
  writeFileSync(path, '');
  for (const chunk of chunks) {
    sizeBytes += chunk.length;
    if (sizeBytes > LARGEST_INPUT_BYTES) throw new UserError(`${name} holds ${TOO_LARGE}`);
    appendFileSync(path, chunk);
  }
  return { path, sizeBytes };
}

const CHUNK_BYTES = 256 * 1024;
const STANDARD_INPUT = ['-', '/dev/stdin'];
const PIPE_POLL_MS = 10;

export interface FileSource extends ByteSource {
  path: string;
}

/** A file, or a pipe, which is kept in a temporary file so that it can be read again. */
export function openFileSource(path: string, name: string): FileSource {
  const isStandardInput = STANDARD_INPUT.includes(path);
  const stats = explainingFailure(path, () => (isStandardInput ? fstatSync(0) : statSync(path)));
  if (isStandardInput && isatty(0)) throw new UserError('Nothing is piped to standard input. Name a file instead.');
  if (!isStandardInput && isDevice(stats)) {
    throw new UserError(`${path} is a device, not a file. Log a serial port with "azimuth record" first.`);
  }
  if (stats.size > LARGEST_INPUT_BYTES) throw new UserError(`${name} holds ${TOO_LARGE}`);
  if (stats.isFile() && !isStandardInput) return regularFile(path, name, stats.size);
  const spool = spoolToFile(name, isStandardInput ? pipeChunks(0) : namedPipeChunks(path));
  return regularFile(spool.path, name, spool.sizeBytes);
}

function isDevice(stats: Stats): boolean {
  return stats.isCharacterDevice() || stats.isBlockDevice();
}

/** Reads no further than the size at opening, so that every pass sees the same bytes of a log that still grows. */
function regularFile(path: string, name: string, sizeBytes: number): FileSource {
  return {
    path,
    name,
    sizeBytes,
    chunks: (watcher) => fileChunks({ path, name }, 0, sizeBytes, watcher),
  };
}

export function* fileChunks(
  { path, name }: Pick<FileSource, 'path' | 'name'>,
  start: number,
  end: number,
  watcher?: ReadWatcher,
): Iterable<Uint8Array> {
  const file = explainingFailure(path, () => openSync(path, 'r'));
  try {
    for (let position = start; position < end; ) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
      const length = explainingFailure(path, () => readSync(file, chunk, 0, chunk.length, position));
      if (length === 0) throw new UserError(`${name} became shorter while it was being read. Try again.`);
      position += length;
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, length);
      watcher?.onProgress?.((position - start) / (end - start));
    }
  } finally {
    closeSync(file);
  }
}

/** For a format that is not read from front to back. Bytes that are no file of their own go to a temporary one. */
export function asFile(source: ByteSource, watcher?: ReadWatcher): FileSource {
  const { path, sizeBytes } = source.path ? (source as FileSource) : spoolToFile(source.name, source.chunks(watcher));
  return regularFile(path, source.name, sizeBytes);
}

export function isFolder(path: string): boolean {
  return !STANDARD_INPUT.includes(path) && explainingFailure(path, () => statSync(path)).isDirectory();
}

function* namedPipeChunks(path: string): Iterable<Uint8Array> {
  const pipe = explainingFailure(path, () => openSync(path, 'r'));
  try {
    yield* pipeChunks(pipe);
  } finally {
    closeSync(pipe);
  }
}

/** Each chunk is valid only until the next. */
function* pipeChunks(pipe: number): Iterable<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    try {
      const length = readSync(pipe, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return;
      if (code !== 'EAGAIN') throw error;
      // The writer left the pipe non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_POLL_MS);
    }
  }
}

export function explainingFailure<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new UserError(`${path} does not exist. Check the path.`);
    if (code === 'EACCES' || code === 'EPERM') throw new UserError(`${path} may not be read. Check its permissions.`);
    throw new UserError(`${path} cannot be read: ${message}`);
  }
}
