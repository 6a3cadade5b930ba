import { SerialPort } from 'serialport';
import { afterEach, expect, test, vi } from 'vitest';
import { openSerial } from '../../../electron/links/serial-connection.ts';

// Windows cannot be run here. The binding is stood in for, with the words of its serialport_win.cpp.
afterEach(() => vi.restoreAllMocks());

test('RTS is raised on Windows after opening, and after a change of rate', async () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const calls = [];
  const note = (name) => async (options) => calls.push([name, options]);
  vi.spyOn(SerialPort.binding, 'open').mockResolvedValue({ fd: null, set: note('set'), update: note('update') });
  await (await openSerial('COM3', 9600)).setBaud(4800);
  const raise = ['set', { rts: true, dtr: true }];
  expect(calls).toEqual([raise, ['update', { baudRate: 4800 }], raise]);
});

test("Windows' refusal of a baud rate is named", async () => {
  vi.spyOn(SerialPort.binding, 'open').mockRejectedValue(new Error('Open (SetCommState): Unknown error code 87'));
  await expect(openSerial('COM3', 12345)).rejects.toThrow('COM3 does not accept that baud rate');
});
