import type { Format } from './format.ts';

export const hatanaka: Format = async ({ name, head, bytes }) => {
  if (!/^\s*.{0,70}CRINEX VERS/.test(head)) return undefined;
  const { expandCompactRinex } = await import('../../../shared/decode/formats/hatanaka/expand.ts');
  const { createRinexDecoder } = await import('../../../shared/decode/formats/rinex/rinex.ts');
  return {
    format: 'Hatanaka RINEX',
    role: 'gnss',
    bytes,
    decode(chunks, sink) {
      const decoder = createRinexDecoder(sink);
      const onLoss = (): void =>
        sink.warn(`${name} is cut off or damaged. Each epoch builds on the last, so those after the fault are lost.`);
      for (const text of expandCompactRinex(chunks, onLoss)) decoder.push(Buffer.from(text), Number.NaN);
      decoder.finish();
    },
  };
};
