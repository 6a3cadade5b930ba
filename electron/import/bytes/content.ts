import { oneLine } from '../../../shared/text/markup.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, readHead, slices } from './byte-source.ts';
import {
  detectNarrowEncoding,
  detectWideEncoding,
  hasUtf8Mark,
  isText,
  transcodedToUtf8,
  withoutUtf8Mark,
  withoutZeros,
} from './encoding.ts';
import { MOST_PACKING_LAYERS, meterOf, refuseExcess, wholeInput } from './limits.ts';

const HEAD_BYTES = 64 * 1024;

const PACKINGS = [
  { name: 'gzip', mark: '\x1f\x8b\x08', load: async () => (await import('./streams.ts')).gunzip },
  { name: 'compress', mark: '\x1f\x9d', load: async () => (await import('./compress.ts')).uncompress },
  { name: 'Zstandard', mark: '\x28\xb5\x2f\xfd', load: async () => (await import('./streams.ts')).unzstd },
];

/** What a file holds, out of its packing and any wide encoding. Other bytes are left as they are, as they may be binary. */
export interface Content {
  /** Safe to print, since sources are named after it. */
  name: string;
  bytes: ByteSource;
  /** The first bytes, read as Latin-1. */
  head: string;
  isText: boolean;
  /** Such as `gzip`, if it was packed. */
  packed: string | undefined;
  /** For a format that is all text, and in which characters beyond ASCII matter. */
  asUtf8(): Promise<{ text: ByteSource; encoding: string }>;
}

export async function openContent(source: ByteSource, chosenEncoding: string | undefined): Promise<Content> {
  let bytes: ByteSource = { whole: wholeInput(source), ...source };
  let head = readHead(bytes, HEAD_BYTES);
  let packed: string | undefined;
  for (let layers = 0; ; layers++) {
    const packing = PACKINGS.find(({ mark }) => head.toString('latin1', 0, mark.length) === mark);
    if (!packing) break;
    if (layers === MOST_PACKING_LAYERS) {
      throw new UserError(
        `${source.name} is packed with ${packing.name} again and again, beyond the limit of ${MOST_PACKING_LAYERS} layers. Unpack it first.`,
      );
    }
    packed ??= packing.name;
    bytes = unpacked(bytes, await packing.load());
    head = readHead(bytes, HEAD_BYTES);
  }
  const wide =
    detectWideEncoding(head) ?? (/^u(tf|cs)-?(16|32|2)/i.test(chosenEncoding ?? '') ? chosenEncoding : undefined);
  const marked = hasUtf8Mark(head) ? 'UTF-8' : wide;
  if (marked) {
    bytes = wide ? await transcodedToUtf8(bytes, wide) : withoutUtf8Mark(bytes);
    head = readHead(bytes, HEAD_BYTES);
  }
  const headText = head.toString('latin1');
  if (head.length < HEAD_BYTES && /^[\s\0]*$/.test(headText)) {
    throw new UserError(`${source.name} is empty${packed ? ' once unpacked' : ''}. Check that the logger wrote to it.`);
  }
  return {
    name: oneLine(source.name),
    bytes,
    head: headText,
    isText: isText(head),
    packed,
    async asUtf8() {
      if (marked) return { text: withoutZeros(bytes), encoding: marked };
      const encoding = chosenEncoding ?? (await detectNarrowEncoding(head));
      return { text: await transcodedToUtf8(withoutZeros(bytes), encoding), encoding };
    },
  };
}

type Unpack = (name: string, packed: Iterable<Uint8Array>, watcher?: ReadWatcher) => Iterable<Uint8Array>;

function unpacked(packed: ByteSource, unpack: Unpack): ByteSource {
  const { name, sizeBytes, whole } = packed;
  const meter = meterOf(packed);
  function* chunks(watcher?: ReadWatcher): Iterable<Uint8Array> {
    let [packedBytes, unpackedBytes] = [0, 0];
    function* counted(): Iterable<Uint8Array> {
      for (const slice of slices(packed.chunks(watcher))) {
        packedBytes += slice.length;
        yield slice;
      }
    }
    for (const chunk of unpack(name, counted(), watcher)) {
      unpackedBytes += chunk.length;
      refuseExcess(name, packedBytes, unpackedBytes);
      meter(packedBytes, unpackedBytes);
      yield chunk;
    }
  }
  return { name, sizeBytes, whole, isUnpacked: true, chunks };
}
