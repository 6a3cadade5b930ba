import { expect, it } from 'vitest';
import { decodeMessage, encodeMessage } from '../../../shared/contract/wire.ts';

function roundTrip(value: unknown) {
  const message = decodeMessage(encodeMessage({ id: 1, reply: { ok: true, value } })) as { reply: { value: never } };
  return message.reply.value;
}

it('carries what structured cloning carries', () => {
  const value = {
    numbers: [Number.NaN, Number.POSITIVE_INFINITY, 0.1, 1790000000.123, 2 ** 40, -1],
    column: new Float64Array([1.5, Number.NaN, 3]),
    view: new Float64Array([1, 2, 3, 4]).subarray(1, 3),
    bytes: new Uint8Array([0xb5, 0x62]),
    absent: undefined,
    none: null,
    text: 'Ελλάδα 北京',
  };
  expect(roundTrip(value)).toStrictEqual(structuredClone(value));
});

it('sends a shared column once, and it arrives shared', () => {
  const unknown = new Float64Array(100_000).fill(Number.NaN);
  const table = { a: unknown, b: unknown, c: unknown };
  expect(encodeMessage({ id: 1, reply: { ok: true, value: table } }).length).toBeLessThan(1.01 * unknown.byteLength);
  const { a, b } = roundTrip(table);
  expect(a).toBe(b);
  expect(a).toEqual(unknown);
});
