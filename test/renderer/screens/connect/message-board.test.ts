import { expect, test } from 'vitest';
import { MessageBoard } from '../../../../renderer/screens/connect/console/message-board.ts';
import { formatSentence } from '../../../../shared/decode/protocols/nmea/sentence.ts';
import { simulatedLog } from '../../../support/simulated-log.ts';

const log = simulatedLog({ scenario: 'town', restS: 2, durationS: 4, gnssFormat: 'ubx' });

function boardAfter(stepBytes: number) {
  const board = new MessageBoard();
  for (let end = stepBytes; end < log.length + stepBytes; end += stepBytes) {
    const total = Math.min(end, log.length);
    board.read(log.subarray(Math.max(0, total - 2000), total), total);
  }
  return board;
}

test.each([7, 100, 1000])('counts each message once, when the tail is read every %i bytes', (stepBytes) => {
  const kinds = boardAfter(stepBytes).matching('');
  const counts = Object.fromEntries(kinds.map(({ name, count }) => [name, count]));
  const text = log.toString('latin1');
  expect(counts['UBX NAV-PVT']).toBe(text.split('\xb5\x62\x01\x07').length - 1);
  expect(counts['NMEA HDG']).toBe(text.split('HDG,').length - 1);
  expect(counts['Unrecognised bytes']).toBeUndefined();
  expect(kinds.filter(({ damaged }) => damaged > 0)).toEqual([]);
});

test('a filter finds a message by its name, or a field by itself', () => {
  const board = boardAfter(1000);
  expect(board.matching(' nav-pvt').map(({ name }) => name)).toEqual(['UBX NAV-PVT']);
  const [{ latest }] = board.matching('headmot');
  expect(latest.fields.map(({ name }) => name.toLowerCase())).toEqual(['headmot']);
});

test('a filter finds a sentence by its address, whichever talker came last', () => {
  const board = new MessageBoard();
  const bytes = Buffer.from(['GNRMC,,V', 'GPGSV,1,1,00', 'GLGSV,1,1,00'].map(formatSentence).join(''));
  board.read(bytes, bytes.length);
  const found = (filter) => board.matching(filter).map(({ latest }) => latest.text.slice(0, 6));
  expect(['GNRMC', '$gpgsv', 'GPRMC'].map(found)).toEqual([['$GNRMC'], ['$GPGSV'], []]);
});
