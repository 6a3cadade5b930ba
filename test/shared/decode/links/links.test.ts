import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../../../../electron/library.ts';
import { SenderClock } from '../../../../shared/decode/formats/log/sender-clock.ts';
import { MESSAGES } from '../../../../shared/decode/formats/mavlink/messages.ts';
import { encodePacket, packetAt } from '../../../../shared/decode/formats/mavlink/packet.ts';
import { LinkDecoder, PROTOCOLS } from '../../../../shared/decode/links/protocols.ts';
import { describeMessages } from '../../../../shared/decode/protocols/monitor/describe-messages.ts';
import { LiveDecoder } from '../../../../shared/drive/live/live-decoder.ts';
import { TallySink } from '../../../../shared/model/tally.ts';
import { tlogPackets } from '../../../support/network-peers.ts';
import { fixLine } from '../../../support/played-device.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();
const NOW_S = 1.8e9;

function decoded(chunks, options = {}) {
  const [fixes, samples] = [[], []];
  const sink = Object.assign(new TallySink(), { fix: (fix) => fixes.push(fix), compass: (each) => samples.push(each) });
  const decoder = new LinkDecoder(sink, options);
  for (const [i, chunk] of chunks.entries())
    decoder.push(Buffer.from(chunk.bytes ?? chunk), chunk.stampS ?? NOW_S + i / 100);
  const beforeEnd = { fixes: fixes.length, samples: samples.length };
  decoder.finish();
  return { fixes, samples, beforeEnd, tally: sink.tally(), headings: samples.map(({ headingDeg }) => headingDeg) };
}

describe("a datagram's end", () => {
  const headingsOf = (...datagrams) => decoded(datagrams, { datagrams: true }).headings;
  test('ends a line that has no line end', () =>
    expect(headingsOf('12.5', '13.5', '14.5')).toEqual([12.5, 13.5, 14.5]));
  test('does not end one that a serial bridge has cut', () => {
    expect(headingsOf('1', '2.5\n13', '.5\n')).toEqual([12.5, 13.5]);
    expect(headingsOf('$HC', 'HDM,1', '2.5,M\r\n')).toEqual([12.5]);
  });
});

describe("a sender's clock", () => {
  const placed = (arrivalOf, ownOf = (s) => s) => {
    const clock = new SenderClock();
    return Array.from({ length: 36_000 }, (_, i) => clock.place(ownOf(i / 10), NOW_S + arrivalOf(i / 10, i)) - NOW_S);
  };

  test('follows the earliest arrivals through jitter, drift and a backlog at the start, and never steps back', () => {
    const timesS = placed(
      (s, i) => Math.max(1.4, s + (i % 3) * 0.08),
      (s) => 500 + s * (1 + 1e-4),
    );
    expect(timesS.every((timeS, i) => i === 0 || timeS > timesS[i - 1])).toBe(true);
    expect(Math.max(...timesS.slice(1500).map((timeS, i) => Math.abs(timeS - 150 - i / 10)))).toBeLessThan(0.005);
  });

  test('keeps its pace when it is sent faster, and goes on through restarts or a standstill', () => {
    expect(placed((s) => s / 50).at(-1)).toBeCloseTo(3599.9, 4);
    expect(
      placed(
        (s) => s,
        (s) => s % 2,
      ).at(-1),
    ).toBeCloseTo(3599.9, 2);
    expect(
      placed(
        (s) => s,
        () => 0,
      ).slice(-2),
    ).toEqual([expect.closeTo(3599.8), expect.closeTo(3599.9)]);
  });
});

describe.skipIf(!corpus)('real logs, as the live screen decodes them', () => {
  const path = (name) => join(corpus, 'logs', name);
  const expected = (name) => JSON.parse(readFileSync(path(`${name}/expected.json`), 'utf8'));

  test("NMEA 2000 is handed over as it comes, with CANboat's counts and the file's courses", async () => {
    const file = path('n2k-two-compasses/triton-engine-setup.all');
    const lines = readFileSync(file, 'latin1')
      .split(/(?<=\n)/)
      .slice(1);
    const timed = lines.map((bytes) => ({ bytes, stampS: Date.parse(bytes.slice(0, 24)) / 1000 }));
    const { fixes, samples, beforeEnd } = decoded(timed, { prompt: true });
    const { messages } = expected('n2k-two-compasses');
    expect(beforeEnd.samples).toBe(messages['127250 from 27'] + messages['127250 from 52']);
    expect(beforeEnd.fixes).toBeGreaterThan(fixes.length - 6);
    expect(samples[0].source.name).toMatch(/^N2K (27|52 true)$/);
    const { receiver: filed } = (await decode(file, { receiver: 'N2K 52' })).tracks;
    // Before the first position there is a course, which is shown by itself.
    const own = fixes.filter(({ source, latDeg }) => source === 'N2K 52' && !Number.isNaN(latDeg));
    expect(own.length).toBe(messages['129025 from 52']);
    expect(own.map(({ speedMps }) => speedMps.toFixed(3))).toEqual([...filed.speedMps].map((each) => each.toFixed(3)));
  });

  test('two vehicles on one link: the receiver is that of the charted compass', () => {
    const packets = tlogPackets(path('tlog-mavlink2/small.tlog')).slice(0, 4000);
    const decoder = new LiveDecoder({ streams: [{}], compass: 'ATTITUDE from 2.1' });
    for (const { bytes, stampS } of packets) {
      decoder.push(0, bytes, stampS);
      const packet = packetAt(Buffer.from(bytes), 0);
      if (packet.id === 24) Buffer.from(packet.payload.buffer, packet.payload.byteOffset).writeInt32LE(1e8, 8);
      if (MESSAGES.has(packet.id))
        decoder.push(0, encodePacket({ ...packet, sender: 0x0201 }, 0, MESSAGES.get(packet.id).crcExtra), stampS);
    }
    expect(new Set(decoder.take().tracks.receiver.latDeg.slice(2))).toEqual(new Set([10]));
  });

  test('bytes between MAVLink packets are taken for no compass, and cost no fix', () => {
    const { fixes, samples } = decoded([readFileSync(path('tlog-copter/flight.tlog'))]);
    expect(new Set(samples.map(({ source }) => source.name))).toEqual(new Set(['RAW_IMU', 'SCALED_IMU2', 'ATTITUDE']));
    const located = fixes.filter(({ source, quality }) => source === 'GPS_RAW_INT' && quality > 0);
    expect(located.length).toBe(expected('tlog-copter').fixes);
  });

  test('the console names their messages and shows what they hold', () => {
    const packets = tlogPackets(path('tlog-mavlink2/small.tlog'))
      .slice(0, 2000)
      .map(({ bytes }) => bytes);
    const bytes = Buffer.concat([...packets, Buffer.from('00:29:58.627 R 09F11213 00 16 3A FF 7F FF 7F FD\r\n')]);
    const shown = (kind, field) =>
      describeMessages(bytes, PROTOCOLS)
        .find(({ name }) => name === kind)
        .fields.find(({ name }) => name === field).value;
    expect(Number(shown('MAVLink ATTITUDE', 'headingDeg'))).toBeCloseTo(
      expected('tlog-mavlink2').headings[0].firstDeg,
      2,
    );
    expect(Number(shown('NMEA 2000 127250', 'headingDeg'))).toBe(expected('n2k-ydwg').headings[0].firstDeg);
  });
});

describe('Signal K', () => {
  const delta = (source, values, more = {}) =>
    `${JSON.stringify({
      context: 'vessels.urn:own',
      updates: [
        {
          $source: 'bus.1',
          source,
          values: Object.entries(values).map(([path, value]) => ({ path: `navigation.${path}`, value })),
        },
      ],
      ...more,
    })}\n`;
  const position = { latitude: 60.1, longitude: 24.9 };

  test("joins an epoch's parts, keeps the heading before deviation apart, and leaves other vessels out", () => {
    const { fixes, samples } = decoded([
      '{"name":"signalk-server","self":"vessels.urn:own"}\n',
      delta({}, { position, headingMagnetic: 2 }, { context: 'vessels.urn:other' }),
      delta({ sentence: 'RMC' }, { 'gnss.methodQuality': 'RTK float', position }),
      delta({ sentence: 'RMC' }, { courseOverGroundTrue: Math.PI / 2 }),
      delta({ sentence: 'RMC' }, { speedOverGround: 3 }),
      delta({ sentence: 'GGA' }, { position }),
      delta({}, { headingCompass: Math.PI, headingMagnetic: Math.PI / 4, headingTrue: null }),
    ]);
    expect(fixes).toMatchObject([{ source: 'Signal K bus.1', latDeg: 60.1, speedMps: 3, courseDeg: 90, quality: 4 }]);
    expect(samples.map(({ source, headingDeg }) => [source.name, headingDeg])).toEqual([
      ['Signal K bus.1', 45],
      ['Signal K bus.1 compass', 180],
    ]);
  });

  test('takes any JSON in the place of a value', () => {
    const paths = ['position', 'datetime', 'attitude', 'gnss.methodQuality', 'speedOverGround'];
    fc.assert(
      fc.property(fc.jsonValue(), fc.constantFrom(...paths), (value, path) => {
        const lines = [delta(value, { [path]: value }), delta({}, {}, { updates: value, self: value }), fixLine(0)];
        expect(decoded(lines, { prompt: true }).tally.read['NMEA RMC']).toBe(1);
      }),
    );
  });
});

test('noise, and a line that never ends, give nothing and cost no later message', () => {
  const noise = createHash('shake256', { outputLength: 300_000 }).digest();
  const { tally } = decoded([noise, `\n{"updates":${' '.repeat(100_000)}`, fixLine(0), fixLine(1)]);
  expect(Object.keys({ ...tally.read, ...tally.ignored }).filter((kind) => /MAVLink|2000|Signal/.test(kind))).toEqual(
    [],
  );
  expect(tally.read['NMEA RMC']).toBeGreaterThanOrEqual(1);
});
