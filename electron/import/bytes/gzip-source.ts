import { crc32 } from 'node:zlib';
import { Gunzip } from 'fflate';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, slices } from './byte-source.ts';
import { refuseExcess } from './limits.ts';

const TRAILER_BYTES = 8;

export function gunzipped(packed: ByteSource): ByteSource {
  return { name: packed.name, sizeBytes: packed.sizeBytes, chunks: (watcher) => unpack(packed, watcher) };
}

function* unpack(packed: ByteSource, watcher?: ReadWatcher): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  let checksum = 0;
  const gunzip = new Gunzip((chunk) => {
    if (chunk.length === 0) return;
    checksum = crc32(chunk, checksum);
    ready.push(chunk);
  });
  gunzip.onmember = () => {
    checksum = 0;
  };
  let tail = Buffer.alloc(0);
  let packedBytes = 0;
  let unpackedBytes = 0;
  for (const slice of slices(packed.chunks(watcher))) {
    try {
      gunzip.push(slice);
    } catch {
      if (unpackedBytes + ready.length === 0)
        throw new UserError(`${packed.name} is a damaged gzip file. Copy it again.`);
      yield* ready;
      break;
    } finally {
      tail = Buffer.concat([tail, slice.subarray(-TRAILER_BYTES)]).subarray(-TRAILER_BYTES);
    }
    packedBytes += slice.length;
    for (const chunk of ready.splice(0)) {
      unpackedBytes += chunk.length;
      refuseExcess(packed.name, packedBytes, unpackedBytes);
      yield chunk;
    }
  }
  // fflate does not check the trailer (RFC 1952, section 2.3.1).
  if (tail.length < TRAILER_BYTES || tail.readUInt32LE(0) !== checksum) {
    watcher?.onWarning?.(`${packed.name} is a cut-off or damaged gzip file. What could be unpacked was read.`);
  }
}
