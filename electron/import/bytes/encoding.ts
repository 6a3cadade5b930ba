import { isUtf8 } from 'node:buffer';
import { meaningOf } from '../../../shared/decode/tables/layout/header-rules.ts';
import { headerWords } from '../../../shared/decode/tables/layout/header-words.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import type { ByteSource } from './byte-source.ts';

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const BYTES_EXAMINED = 4096;
/** Logs and tables are nearly all ASCII, so in a wide encoding most units hold one ASCII byte among zeros. */
const LEAST_ASCII_SHARE = 0.7;
const MOST_CONTROL_SHARE = 0.01;
/** chardet needs running text. Below this it is guessing from a stray ° or µ. */
const LEAST_CONFIDENCE = 50;
const CODE_PAGES_OF_HEADERS = ['windows-1251', 'GB18030'];

const WIDE_ENCODINGS = [
  { name: 'UTF-32LE', unitBytes: 4, asciiAt: 0 },
  { name: 'UTF-32BE', unitBytes: 4, asciiAt: 3 },
  { name: 'UTF-16LE', unitBytes: 2, asciiAt: 0 },
  { name: 'UTF-16BE', unitBytes: 2, asciiAt: 1 },
];

function isTextByte(byte: number): boolean {
  return byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1b;
}

/** By the pattern of zeros and not by the byte-order mark, which may be absent, or begin a binary log by chance. */
export function detectWideEncoding(head: Uint8Array): string | undefined {
  return WIDE_ENCODINGS.find(({ unitBytes, asciiAt }) => {
    const units = Math.floor(Math.min(head.length, BYTES_EXAMINED) / unitBytes);
    let asciiUnits = 0;
    for (let unit = 0; unit < units; unit++) {
      const bytes = head.subarray(unit * unitBytes, (unit + 1) * unitBytes);
      if (bytes.every((byte, at) => (at === asciiAt ? isTextByte(byte) && byte < 0x80 : byte === 0))) asciiUnits++;
    }
    return asciiUnits > units * LEAST_ASCII_SHARE;
  })?.name;
}

/** Zeros do not count: loggers pad their fields with them, and leave them where they lost power. */
export function isText(head: Uint8Array): boolean {
  let [characters, controls] = [0, 0];
  for (let at = 0; at < head.length && controls <= head.length * MOST_CONTROL_SHARE; at++) {
    if (head[at] !== 0) characters++;
    if (head[at] !== 0 && !isTextByte(head[at])) controls++;
  }
  return characters > 0 && controls <= characters * MOST_CONTROL_SHARE;
}

/** For text: drops the zeros that pad it. */
export function withoutZeros(source: ByteSource): ByteSource {
  return {
    ...source,
    path: undefined,
    *chunks(watcher) {
      for (const chunk of source.chunks(watcher)) yield chunk.includes(0) ? chunk.filter((byte) => byte !== 0) : chunk;
    },
  };
}

/** For text with one byte to an ASCII character. */
export async function detectNarrowEncoding(head: Buffer): Promise<string> {
  if (isUtf8(head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1))) return 'UTF-8';
  const text = head.toString('latin1');
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(text)?.[1];
  if (declared && !/^utf/i.test(declared)) return declared;
  const words = text.match(/[A-Za-z\x80-\xff]+/g)?.filter((word) => /[\x80-\xff]/.test(word)) ?? [];
  const wordBytes = Buffer.from(words.join(' '), 'latin1');
  const named = await codePageOfKnownHeaders(wordBytes);
  if (named) return named;
  const { analyse } = await import('chardet');
  const [best] = analyse(wordBytes);
  const trusted = best && best.confidence >= LEAST_CONFIDENCE && !/^(UTF|ISO-8859-1$)/.test(best.name);
  return trusted ? best.name : 'windows-1252';
}

/** One row of headers is too little text for chardet, but a header that we know settles it. */
async function codePageOfKnownHeaders(wordBytes: Buffer): Promise<string | undefined> {
  const { default: iconv } = await import('iconv-lite');
  const isKnown = (word: string): boolean => {
    const { words } = headerWords(word);
    return /^[^a-z]+$/.test(words) && meaningOf(words, undefined) !== undefined;
  };
  return CODE_PAGES_OF_HEADERS.find((name) => iconv.decode(wordBytes, name).split(' ').some(isKnown));
}

export async function transcodedToUtf8(source: ByteSource, encoding: string): Promise<ByteSource> {
  if (/^utf-?8$/i.test(encoding)) return source;
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw new UserError(`${source.name}: "${encoding}" is no known encoding. Try one such as utf-8 or windows-1252.`);
  }
  return {
    ...source,
    path: undefined,
    *chunks(watcher) {
      const decoder = iconv.getDecoder(encoding);
      for (const chunk of source.chunks(watcher)) yield Buffer.from(decoder.write(Buffer.from(chunk)));
      yield Buffer.from(decoder.end() ?? '');
    },
  };
}

export function hasUtf8Mark(head: Uint8Array): boolean {
  return UTF8_MARK.every((byte, at) => head[at] === byte);
}

export function withoutUtf8Mark(source: ByteSource): ByteSource {
  return {
    ...source,
    path: undefined,
    *chunks(watcher) {
      let toDrop = UTF8_MARK.length;
      for (const chunk of source.chunks(watcher)) {
        yield chunk.subarray(toDrop);
        toDrop = Math.max(0, toDrop - chunk.length);
      }
    },
  };
}
