import { decodeAll, type Format } from './format.ts';

export const rinex: Format = async ({ head, bytes }) => {
  if (!head.includes('RINEX VERSION')) return undefined;
  const { createRinexDecoder, isRinex } = await import('../../../shared/decode/formats/rinex/rinex.ts');
  if (!isRinex(head)) return undefined;
  return {
    format: 'RINEX',
    role: 'gnss',
    bytes,
    decode: (chunks, sink) => decodeAll(createRinexDecoder(sink), chunks),
  };
};
