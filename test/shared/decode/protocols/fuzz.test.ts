import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeMessages } from '../../../../shared/decode/protocols/monitor/describe-messages.ts';
import { BLOCKS } from '../../../../shared/decode/protocols/sbf/layouts.ts';
import { ubxFrame } from '../../../../shared/decode/protocols/ubx/frame.ts';
import { UBX_MESSAGES } from '../../../../shared/decode/protocols/ubx/layouts.ts';
import { logOf, NOON_UTC_S, rmc } from '../../../support/device-log.ts';
import { decodeAll, novatelLog, sbfBlock, withSbfCrc } from './wire.ts';

const noise = fc.uint8Array({ maxLength: 130, size: 'max' });
const ubx = fc
  .tuple(fc.constantFrom(...UBX_MESSAGES.keys()), noise)
  .map(([id, payload]) => ubxFrame(id >> 8, id & 0xff, payload));
const sbf = fc.tuple(fc.constantFrom(...BLOCKS.keys()), noise).map(([number, body]) => {
  const block = sbfBlock(number, 16 + (body.length & ~3), []);
  block.set(body.subarray(0, block.length - 14), 14);
  return withSbfCrc(block);
});
const value = fc.oneof(fc.double(), fc.constantFrom('', 'SOL_COMPUTED', 'NARROW_INT', 'INS_SOLUTION_GOOD', '"', 'x'));
const novatel = fc
  .tuple(
    fc.constantFrom('BESTPOS', 'BESTXYZ', 'BESTNAV', 'HEADING2', 'INSPVAX', 'RAWIMU', 'VERSION'),
    fc.array(value, { maxLength: 32, size: 'max' }),
  )
  .map(([name, values]) => Buffer.from(novatelLog(name, values.join(','))));
const witMotion = noise.map((bytes) => logOf(Uint8Array.of(0x55, 0x61, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0, 0, 0), bytes));
const whole = fc.oneof(ubx, sbf, novatel, witMotion);
const cut = fc.tuple(whole, fc.nat(100)).map(([frame, end]) => frame.subarray(0, end));

test('frames with sound checksums and any content, whole or cut, are survived at any chunk size', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(whole, cut), { minLength: 5 }),
      fc.integer({ min: 1, max: 90 }),
      (frames, chunkBytes) => {
        const log = logOf(frames, '\r\n'.repeat(16), rmc(5000, { talker: 'II' }));
        const sink = decodeAll(log, chunkBytes);
        expect(sink.tally()).toEqual(decodeAll(log).tally());
        expect(sink.fixes.filter(({ source }) => source === 'II')).toMatchObject([{ timeS: NOON_UTC_S + 5000 }]);
        for (const { headingDeg } of sink.samples) expect(headingDeg < 0 || headingDeg >= 360).toBe(false);
        expect(describeMessages(log).at(-1).name).toBe('NMEA RMC');
      },
    ),
    { numRuns: 300 },
  );
});
