import { readFileSync } from 'node:fs';

/** A report's command spells out a profile, a plan or a mapping that no file held. */
export const INLINE = 'base64:';

/** Windows editors and shells save UTF-16 with a byte-order mark. */
export function readJsonText(path: string): string {
  if (path.startsWith(INLINE)) return Buffer.from(path.slice(INLINE.length), 'base64').toString();
  const bytes = readFileSync(path);
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0]] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
