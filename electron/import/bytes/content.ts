import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, readHead } from './byte-source.ts';
import {
  detectNarrowEncoding,
  detectWideEncoding,
  hasUtf8Mark,
  isText,
  transcodedToUtf8,
  withoutUtf8Mark,
} from './encoding.ts';

const HEAD_BYTES = 64 * 1024;
const MOST_GZIP_LAYERS = 2;

/** What a file holds, out of its gzip and any wide encoding. Other bytes are left as they are, as they may be binary. */
export interface Content {
  name: string;
  bytes: ByteSource;
  /** The first bytes, read as Latin-1. */
  head: string;
  isText: boolean;
  packed: boolean;
  /** For a format that is all text, and in which characters beyond ASCII matter. */
  asUtf8(): Promise<{ text: ByteSource; encoding: string }>;
}

export async function openContent(source: ByteSource, chosenEncoding: string | undefined): Promise<Content> {
  let bytes = source;
  let head = readHead(bytes, HEAD_BYTES);
  let layers = 0;
  for (; head[0] === 0x1f && head[1] === 0x8b && head[2] === 8; layers++) {
    if (layers === MOST_GZIP_LAYERS)
      throw new UserError(`${source.name} is packed with gzip again and again. Unpack it first.`);
    bytes = (await import('./gzip-source.ts')).gunzipped(bytes);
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
  if (head.length < HEAD_BYTES && headText.trim() === '') {
    throw new UserError(
      `${source.name} is empty${layers > 0 ? ' once unpacked' : ''}. Check that the logger wrote to it.`,
    );
  }
  return {
    name: source.name,
    bytes,
    head: headText,
    isText: isText(head),
    packed: layers > 0,
    async asUtf8() {
      if (marked) return { text: bytes, encoding: marked };
      const encoding = chosenEncoding ?? (await detectNarrowEncoding(head));
      return { text: await transcodedToUtf8(bytes, encoding), encoding };
    },
  };
}
