import { createRequire } from 'node:module';
import type { WholeInput } from './limits.ts';

/** Deflate expands at most 1032 times, so a slice never unpacks to more than 17 MB. */
const SLICE_BYTES = 16 * 1024;

/** Bytes that can be read any number of times. */
export interface ByteSource {
  name: string;
  /** As stored, before any unpacking. */
  sizeBytes: number;
  /** Of a regular file with exactly these bytes, if there is one. */
  path?: string;
  /** The input that they are part of, or were unpacked from. */
  whole?: WholeInput;
  isUnpacked?: boolean;
  /** A chunk stays valid after the next one is taken. */
  chunks(watcher?: ReadWatcher): Iterable<Uint8Array>;
}

export interface ReadWatcher {
  /** May throw to cancel. */
  onProgress?(share: number): void;
  /** Damage that leaves the bytes so far usable. */
  onWarning?(message: string): void;
}

export function readHead(source: ByteSource, mostBytes: number): Buffer {
  const parts: Uint8Array[] = [];
  let length = 0;
  for (const chunk of source.chunks()) {
    parts.push(chunk);
    length += chunk.length;
    if (length >= mostBytes) break;
  }
  return Buffer.concat(parts, Math.min(length, mostBytes));
}

/** Lets a pass that nobody watches be cancelled too. */
export function withCheckpoint(source: ByteSource, checkpoint: () => void): ByteSource {
  return { ...source, chunks: (watcher) => source.chunks(watcher ?? { onProgress: checkpoint }) };
}

/** Small enough to be unpacked one at a time. */
export function* slices(chunks: Iterable<Uint8Array>, sliceBytes = SLICE_BYTES): Iterable<Uint8Array> {
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += sliceBytes) yield chunk.subarray(start, start + sliceBytes);
  }
}

export function sha256Of(chunks: Iterable<Uint8Array>): string {
  // Loaded late, since most commands hash nothing and it takes 3 ms.
  const { createHash }: typeof import('node:crypto') = createRequire(import.meta.url)('node:crypto');
  const hash = createHash('sha256');
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
