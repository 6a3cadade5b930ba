import { Decompress } from 'fzstd';
import { type ByteSource, type ReadWatcher, slices } from './byte-source.ts';
import { refuseExcess } from './limits.ts';

/** Four bytes can stand for a block of 128 kB, so a slice never unpacks to more than 34 MB. */
const SLICE_BYTES = 1024;

/** As `ros2 bag record --compression-mode file` packs a bag. */
export function unzstded(packed: ByteSource): ByteSource {
  return { name: packed.name, sizeBytes: packed.sizeBytes, chunks: (watcher) => unpack(packed, watcher) };
}

function* unpack(packed: ByteSource, watcher?: ReadWatcher): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Decompress((chunk) => ready.push(chunk));
  const push = (slice: Uint8Array, isLast: boolean): boolean => {
    try {
      stream.push(slice, isLast);
      return true;
    } catch {
      watcher?.onWarning?.(`${packed.name} is a cut-off or damaged Zstandard file. What could be unpacked was read.`);
      return false;
    }
  };
  let [packedBytes, unpackedBytes] = [0, 0];
  for (const slice of slices(packed.chunks(watcher), SLICE_BYTES)) {
    const isSound = push(slice, false);
    packedBytes += slice.length;
    for (const chunk of ready.splice(0)) {
      unpackedBytes += chunk.length;
      refuseExcess(packed.name, packedBytes, unpackedBytes);
      yield chunk;
    }
    if (!isSound) return;
  }
  push(new Uint8Array(0), true);
  yield* ready;
}
