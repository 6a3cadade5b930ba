import { onTestFinished } from 'vitest';
import { DeviceSource } from '../../electron/links/device-source.ts';
import { playedDevice } from './played-device.ts';
import { scratchFolder } from './scratch.ts';

/** A device source for the calling test, with all that it reports. `usb` stands for the system's list of ports. */
export function deviceBench(options = {}) {
  const folder = scratchFolder();
  const usb = [];
  const [texts, gaps, events] = [new Map<string, string>(), new Set(), []];
  const listener = {
    chunk: ({ port }, { bytes }) => texts.set(port, (texts.get(port) ?? '') + Buffer.from(bytes).toString('latin1')),
    gap: (gap) => gaps.add(gap),
    event: (event) => events.push(event),
  };
  const source = new DeviceSource(listener, { listDevices: async () => [...usb], ...options });
  onTestFinished(() => source.close());
  return {
    folder,
    source,
    usb,
    gaps,
    events,
    plug: (name: string) => playedDevice(folder, name),
    textOf: (link) => texts.get(link.port) ?? '',
  };
}

export function usbEntry(path: string, serialNumber: string | null, id = '0403:6001') {
  const [vendorId, productId] = id.split(':');
  return { path, manufacturer: 'FTDI', serialNumber, vendorId, productId };
}
