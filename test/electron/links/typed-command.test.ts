import { expect, test } from 'vitest';
import { commandBytes } from '../../../electron/links/typed-command.ts';

const sent = (form, text, ending?) => Buffer.from(commandBytes({ form, text, ending }));

test("typed commands give the bytes in the makers' examples", () => {
  for (const typed of ['PUBX,00', '$PUBX,00', ' $PUBX,00*FF', 'PUBX,00*'])
    expect(sent('nmea', typed).toString()).toBe('$PUBX,00*33\r\n');
  expect(sent('ubx', '0A 04').toString('hex')).toBe('b5620a0400000e34');
  expect(sent('hex', '0xFF, 0xAA 6988b5').toString('hex')).toBe('ffaa6988b5');
  expect(sent('text', 'log version', 'cr').toString()).toBe('log version\r');
});

test.each([
  ['hex', 'B5 6', '"6" is no byte'],
  ['hex', ' ', 'two hexadecimal digits'],
  ['ubx', 'B5 62 0A 04 00 00 0E 34', 'whole UBX frame'],
  ['ubx', '0A', 'the class and the id'],
  ['nmea', '$A*00$B', 'one sentence'],
  ['text', 'set 5°', '"°" is not'],
])('%s "%s" is refused', (form, text, words) => expect(() => sent(form, text)).toThrow(words));
