import { readFileSync } from 'node:fs';

/** Windows editors and shells save UTF-16 with a byte-order mark. */
export function readJsonText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0]] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
