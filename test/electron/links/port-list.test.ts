import { SerialPort } from 'serialport';
import { expect, test, vi } from 'vitest';
import { listDevices, usbIdentity } from '../../../electron/links/port-list.ts';

test('an adapter without a serial number is the same in any socket, whatever id Windows gives it', async () => {
  const ch340 = { vendorId: '1A86', productId: '7523' };
  vi.spyOn(SerialPort, 'list').mockResolvedValue([
    { ...ch340, path: 'COM3', serialNumber: '5&2F3A1B&0&1' },
    { ...ch340, path: 'COM4', serialNumber: '5&2F3A1B&0&2' },
    { vendorId: '0403', productId: '6001', path: 'COM5', serialNumber: 'A50285BI' },
  ]);
  expect((await listDevices()).map(usbIdentity)).toEqual([
    'usb:1a86:7523:',
    'usb:1a86:7523:',
    'usb:0403:6001:A50285BI',
  ]);
});
