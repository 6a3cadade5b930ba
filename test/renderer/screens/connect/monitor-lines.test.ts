import { expect, test } from 'vitest';
import { hexLines, textLines } from '../../../../renderer/screens/connect/console/monitor-lines.ts';

test('text is split at any line ending, with a dot for each byte that cannot be shown', () => {
  expect(textLines(Buffer.from('$A\r\n\xb5b\x01\r$B\n', 'latin1'))).toEqual(['$A', '·b·', '$B']);
});

test('hex rows are numbered by their place in the whole stream', () => {
  expect(hexLines(Buffer.from('xx\xb5b', 'latin1'), 258)).toEqual([`00000100  ${'b5 62'.padEnd(48)} ·b`]);
});
