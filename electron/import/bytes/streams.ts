import { crc32 } from 'node:zlib';
import { Gunzip } from 'fflate';
import { Decompress } from 'fzstd';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ReadWatcher, slices } from './byte-source.ts';

const TRAILER_BYTES = 8;
/** Four bytes can stand for a block of 128 kB, so a slice never unpacks to more than 34 MB. */
const ZSTD_SLICE_BYTES = 1024;

export function* gunzip(name: string, packed: Iterable<Uint8Array>, watcher?: ReadWatcher): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [checksum, hasUnpacked] = [0, false];
  const stream = new Gunzip((chunk) => {
    if (chunk.length === 0) return;
    checksum = crc32(chunk, checksum);
    hasUnpacked = true;
    ready.push(chunk);
  });
  stream.onmember = () => {
    checksum = 0;
  };
  let tail = Buffer.alloc(0);
  for (const slice of packed) {
    try {
      stream.push(slice);
    } catch {
      if (!hasUnpacked) throw new UserError(`${name} is a damaged gzip file. Copy it again.`);
      yield* ready;
      break;
    } finally {
      tail = Buffer.concat([tail, slice.subarray(-TRAILER_BYTES)]).subarray(-TRAILER_BYTES);
    }
    yield* ready.splice(0);
  }
  // fflate does not check the trailer (RFC 1952, section 2.3.1).
  if (tail.length < TRAILER_BYTES || tail.readUInt32LE(0) !== checksum) {
    watcher?.onWarning?.(`${name} is a cut-off or damaged gzip file. What could be unpacked was read.`);
  }
}

/** As `ros2 bag record --compression-mode file` packs a bag. */
export function* unzstd(name: string, packed: Iterable<Uint8Array>, watcher?: ReadWatcher): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Decompress((chunk) => ready.push(chunk));
  const push = (slice: Uint8Array, isLast: boolean): boolean => {
    try {
      stream.push(slice, isLast);
      return true;
    } catch {
      watcher?.onWarning?.(`${name} is a cut-off or damaged Zstandard file. What could be unpacked was read.`);
      return false;
    }
  };
  for (const slice of slices(packed, ZSTD_SLICE_BYTES)) {
    const isSound = push(slice, false);
    yield* ready.splice(0);
    if (!isSound) return;
  }
  push(new Uint8Array(0), true);
  yield* ready;
}
