import { Decompress } from 'fzstd';
import lz4 from 'lz4js';
import xxh32 from 'lz4js/xxh32.js';
import bzip from 'seek-bzip';
import { viewOf } from '../../../shared/decode/formats/log/byte-cursor.ts';
import { LARGEST_CHUNK_BYTES } from '../../../shared/decode/formats/ros/bag.ts';

const ZSTD_MAGIC = 0xfd2fb528;
const LZ4 = { magic: 0x184d2204, blockSums: 0x10, contentSize: 8, contentSum: 4, dictionary: 1, stored: 2 ** 31 };

/** Each fills the output and gives how far, or throws. */
const METHODS = new Map<string, (packed: Uint8Array, output: Uint8Array) => number>([
  ['bz2', (packed, output) => bzip.decode(packed, output).length],
  ['lz4', unpackLz4],
  ['zstd', unpackZstd],
]);

/** See `Unpacker`. The size that the bag states is all the memory that a chunk gets. */
export function unpackChunk(method: string, packed: Uint8Array, sizeBytes: number): Uint8Array | undefined {
  const unpack = METHODS.get(method);
  if (!unpack || !(sizeBytes <= LARGEST_CHUNK_BYTES)) return undefined;
  const output = new Uint8Array(sizeBytes);
  try {
    return output.subarray(0, unpack(packed, output));
  } catch {
    return undefined;
  }
}

function unpackZstd(packed: Uint8Array, output: Uint8Array): number {
  let length = 0;
  new Decompress((part) => {
    output.set(part, length);
    length += part.length;
  }).push(packed);
  return length;
}

/**
 * The "LZ4 Frame Format Description". The library's own reader of frames checks neither lengths nor sums, so only its
 * blocks and hash are used. Newer packages do not serve: lz4-napi takes no limit on the size, and gives nothing of a
 * cut-off frame, and @foxglove/wasm-lz4 keeps one decoder's state from a damaged frame to the next.
 */
function unpackLz4(packed: Uint8Array, output: Uint8Array): number {
  const view = viewOf(packed);
  if (view.getUint32(0, true) !== LZ4.magic) throw new Error('No LZ4 frame.');
  const flags = packed[4];
  let at = 7 + (flags & LZ4.contentSize ? 8 : 0) + (flags & LZ4.dictionary ? 4 : 0);
  let length = 0;
  while (at + 4 <= packed.length) {
    const word = view.getUint32(at, true);
    at += 4;
    if (word === 0) {
      const isWrong = flags & LZ4.contentSum && xxh32.hash(0, output, 0, length) >>> 0 !== view.getUint32(at, true);
      if (isWrong) throw new Error('The LZ4 checksum fails.');
      break;
    }
    const blockBytes = word % LZ4.stored;
    if (at + blockBytes > packed.length) break;
    if (word >= LZ4.stored) output.set(packed.subarray(at, at + blockBytes), length);
    length = word >= LZ4.stored ? length + blockBytes : lz4.decompressBlock(packed, output, at, blockBytes, length);
    if (!(length <= output.length)) throw new Error('The LZ4 frame is larger than its chunk.');
    at += blockBytes + (flags & LZ4.blockSums ? 4 : 0);
  }
  return length;
}

/** `ros2 bag record --compression-mode message` packs each message by itself. Others are given back as they are. */
export function unpackZstdMessage(message: Uint8Array, mostBytes: number): Uint8Array | undefined {
  const isPacked = message.length > 4 && viewOf(message).getUint32(0, true) === ZSTD_MAGIC;
  return isPacked ? unpackChunk('zstd', message, mostBytes) : message;
}
