import { expect, test } from 'vitest';
import { describeMessages } from '../../../../shared/decode/protocols/monitor/describe-messages.ts';
import { ubxFrame } from '../../../../shared/decode/protocols/ubx/frame.ts';
import { simulateDrive } from '../../../../shared/simulation/simulate-drive.ts';
import { decode, logOf, rmc } from '../../../support/device-log.ts';
import { novatelLog, packed, sbfBlock } from './wire.ts';

const fieldsOf = ({ fields }) => Object.fromEntries(fields.map(({ name, value }) => [name, value]));

test('a mixed stream is named and listed by field', () => {
  const messages = describeMessages(
    logOf(
      Uint8Array.of(0xf1, 0x02, 0xf3),
      rmc(0),
      ubxFrame(
        0x01,
        0x07,
        packed(92, [
          [28, 'Int32LE', 481173000],
          [60, 'Int32LE', 10289],
        ]),
      ),
      sbfBlock(5938, 44, [
        [20, 'FloatLE', 201.3],
        [24, 'FloatLE', -2e10],
      ]),
      novatelLog('BESTVEL', 'SOL_COMPUTED,PPP,0.250,12.000,5.5,23.9,0.0'),
      'Heading: 12.5 deg\r\n',
    ),
  );
  expect(messages.map((message) => [message.name, fieldsOf(message)])).toMatchObject([
    ['Unrecognised bytes', {}],
    ['NMEA RMC', { 'speed, kn': '20.0', 'course, °': '90.0' }],
    ['UBX NAV-PVT', { lat: '48.1173°', gSpeed: '10.289 m/s', flags: '0x0' }],
    ['SBF AttEuler', { Heading: '201.3°', Pitch: 'unknown' }],
    ['NovAtel BESTVEL', { 'trk gnd': '23.9' }],
    ['Text', { Heading: '12.5 deg' }],
  ]);
});

test('a wrong checksum is marked, and a line that is still arriving is left out', () => {
  const messages = describeMessages(logOf(rmc(0).replace('90.0', '91.0'), rmc(1).slice(0, 30)));
  expect(messages).toMatchObject([{ name: 'NMEA RMC', damaged: true, start: 0 }]);
});

test.each(['vectornav', 'witmotion', 'gy26', 'os5000'])('it names what the decoder reads of %s', (compassFormat) => {
  const simulation = simulateDrive({ scenario: 'town', durationS: 3, gnssFormat: 'raw', compassFormat });
  const log = logOf([...simulation.chunks()].map(({ bytes }) => bytes));
  const counts = {};
  for (const { name } of describeMessages(log)) counts[name] = (counts[name] ?? 0) + 1;
  expect(counts).toEqual(decode(log).tally().read);
});
