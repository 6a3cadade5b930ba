import { crc32 } from 'node:zlib';
import type { Chunk } from './recording-format.ts';

/** Little-endian: length (u32), flags (u32), elapsed seconds (f64), wall-clock seconds (f64). */
const ARRIVAL_BYTES = 24;
const AFTER_BREAK = 1;

/** The chunks of one stream that were committed together. A row for each chunk would be far slower to read. */
export interface Batch {
  /** When the last chunk arrived. A file has neither this nor `arrivals`. */
  endS?: number;
  arrivals: Uint8Array | null;
  bytes: Uint8Array;
}

export function packBatch(chunks: Chunk[]): Batch {
  const arrivals = Buffer.allocUnsafe(chunks.length * ARRIVAL_BYTES);
  chunks.forEach((chunk, index) => {
    const at = index * ARRIVAL_BYTES;
    arrivals.writeUInt32LE(chunk.bytes.length, at);
    arrivals.writeUInt32LE(chunk.afterBreak ? AFTER_BREAK : 0, at + 4);
    arrivals.writeDoubleLE(chunk.elapsedS, at + 8);
    arrivals.writeDoubleLE(chunk.wallS, at + 16);
  });
  const bytes = Buffer.concat(chunks.map((chunk) => chunk.bytes));
  return { endS: chunks[chunks.length - 1].elapsedS, arrivals, bytes };
}

/** Gives the next chunk at each call, and undefined at the end. Generators within generators take twice as long. */
export type ChunkSource = () => Chunk | undefined;

/** `joined` is a batch's arrivals followed by its bytes. Chunks that are made all at once outlive a collection. */
export function unpackBatch(stream: number, joined: Uint8Array, arrivalsLength: number): ChunkSource {
  if (arrivalsLength === 0) {
    const left = [{ stream, bytes: joined, elapsedS: Number.NaN, wallS: Number.NaN, afterBreak: false }];
    return () => left.pop();
  }
  const { buffer, byteOffset } = joined;
  const view = new DataView(buffer, byteOffset, arrivalsLength);
  let [next, offset] = [0, byteOffset + arrivalsLength];
  return () => {
    const at = next;
    if (at >= arrivalsLength) return undefined;
    const length = view.getUint32(at, true);
    next += ARRIVAL_BYTES;
    offset += length;
    return {
      stream,
      bytes: new Uint8Array(buffer, offset - length, length),
      elapsedS: view.getFloat64(at + 8, true),
      wallS: view.getFloat64(at + 16, true),
      afterBreak: (view.getUint32(at + 4, true) & AFTER_BREAK) !== 0,
    };
  };
}

/** 0 for a file, and for a time that cannot be true. */
export function lastArrivalS(arrivals: Uint8Array | null): number {
  if (!(arrivals instanceof Uint8Array) || arrivals.length < ARRIVAL_BYTES) return 0;
  const last = new DataView(arrivals.buffer, arrivals.byteOffset + arrivals.length - ARRIVAL_BYTES);
  return Math.max(0, last.getFloat64(8, true)) || 0;
}

/** SQLite checks its own structure, but not what is in a blob. */
export function batchChecksum({ arrivals, bytes }: Batch): number {
  return crc32(bytes, arrivals ? crc32(arrivals) : 0);
}
