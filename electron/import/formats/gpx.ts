import { basename } from 'node:path';
import type { Format } from './format.ts';

export const gpx: Format = async ({ name, head, isText, asUtf8 }) => {
  if (!isText || !/<(\w+:)?gpx[\s>]/.test(head)) return undefined;
  const { readGpx } = await import('../../../shared/decode/formats/gpx.ts');
  const { text, encoding } = await asUtf8();
  return {
    format: 'GPX',
    role: 'gnss',
    bytes: text,
    encoding,
    decode: (chunks, sink) => readGpx(basename(name), chunks, sink),
  };
};
