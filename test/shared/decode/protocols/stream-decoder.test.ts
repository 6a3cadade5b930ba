import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LONGEST_LINE_BYTES } from '../../../../shared/decode/protocols/stream/line-reader.ts';
import { StreamDecoder } from '../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { SeededRandom } from '../../../../shared/math/statistics/random.ts';
import { COMPASS_MESSAGES } from '../../../../shared/simulation/compass-messages.ts';
import { simulateDrive } from '../../../../shared/simulation/simulate-drive.ts';
import { decode, KeepingSink, logOf, rmc } from '../../../support/device-log.ts';

const FORMATS = Object.keys(COMPASS_MESSAGES).map((compassFormat, i) => [i % 2 ? 'ubx' : 'nmea', compassFormat]);

describe.each(FORMATS)('%s and %s on one port', (gnssFormat, compassFormat) => {
  const chunks = [...simulateDrive({ scenario: 'town', restS: 0, durationS: 8, gnssFormat, compassFormat }).chunks()];
  const [head, tail] = [chunks.filter(({ timeS }) => timeS < 4), chunks.filter(({ timeS }) => timeS >= 4)].map((part) =>
    logOf(part.map(({ bytes }) => bytes)),
  );
  const clean = decode([head, tail]);
  const place = fc.nat(head.length - 1);
  const damaged = fc.oneof(
    place.map((end) => head.subarray(0, end)),
    fc.tuple(place, place).map(([end, start]) => logOf(head.subarray(0, end), head.subarray(start))),
    fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 60, size: 'max' }).map((changes) => {
      const copy = Buffer.from(head);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy;
    }),
  );

  test('every message is read', () => {
    expect([clean.fixes.length, clean.samples.length, clean.tally().skipped]).toEqual([40, 80, {}]);
  });

  test('after a cut, a splice or corruption, reading resumes with the next whole message', () => {
    const ends = ({ fixes, samples }) => [
      fixes.slice(-19).map(({ timeS, courseDeg }) => [timeS, courseDeg]),
      samples.slice(-39).map(({ headingDeg }) => headingDeg),
    ];
    fc.assert(
      fc.property(damaged, fc.integer({ min: 1, max: 300 }), (start, chunkBytes) => {
        const sink = decode([start, tail], chunkBytes);
        expect(ends(sink)).toEqual(ends(clean));
        expect(sink.tally()).toEqual(decode([start, tail]).tally());
      }),
    );
  });
});

test('endless bytes with no line end are dropped as they come', () => {
  const sink = new KeepingSink();
  const decoder = new StreamDecoder(sink);
  for (let i = 0; i < 1000; i++) decoder.push(new Uint8Array(1000).fill(0xf8), i);
  expect(sink.tally().skipped['no line end'].bytes).toBeGreaterThanOrEqual(1e6 - LONGEST_LINE_BYTES);
  decoder.push(Buffer.from(rmc(0)), 1000);
  decoder.finish();
  expect(sink.fixes).toMatchObject([{ courseDeg: 90, hostS: 1000 }]);
});

test('noise gives no fix and no heading', () => {
  const random = new SeededRandom(3);
  const sink = decode(Uint8Array.from({ length: 2e6 }, () => random.uniform() * 256));
  expect([...sink.fixes, ...sink.samples]).toEqual([]);
});
