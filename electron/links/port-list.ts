import { readdirSync, realpathSync, statSync } from 'node:fs';
import { SerialPort } from 'serialport';
import type { PortEntry } from '../../shared/contract/link.ts';
import { attempt } from '../files/attempt.ts';

export type SerialDevice = Omit<PortEntry, 'remembered'>;
export type ListDevices = () => Promise<SerialDevice[]>;

/** udev names a device a moment after its node appears. */
const UDEV_SETTLE_MS = 3000;
const LINUX_PORT_NAME = /^(tty(USB|ACM|AMA)|rfcomm)\d+$/;

let cached:
  | { devChangedMs: number; listedMs: number; firstListedMs: number; list: Promise<SerialDevice[]> }
  | undefined;

/** The serial ports, USB devices first. On Linux a listing runs udevadm, so it is kept until /dev changes. */
export function listDevices(): Promise<SerialDevice[]> {
  if (process.platform !== 'linux') return askSystem();
  const devChangedMs = statSync('/dev').mtimeMs;
  const nowMs = performance.now();
  const previous = cached?.devChangedMs === devChangedMs ? cached : undefined;
  if (previous && previous.listedMs - previous.firstListedMs > UDEV_SETTLE_MS) return previous.list;
  cached = { devChangedMs, listedMs: nowMs, firstListedMs: previous?.firstListedMs ?? nowMs, list: askSystem() };
  return cached.list;
}

/** The same for one device on any path. Units without a serial number share it. Null if it is not on USB. */
export function usbIdentity(device: SerialDevice | undefined): string | null {
  return device?.vendorId ? `usb:${device.vendorId}:${device.productId}:${device.serialNumber ?? ''}` : null;
}

/** One spelling for a port that links or letter case give several names. */
export function canonicalPath(path: string): string {
  if (process.platform === 'win32') return path.replace(/^\\\\\.\\/, '').toUpperCase();
  return attempt(() => realpathSync(path).replace('/dev/cu.', '/dev/tty.')) ?? path;
}

async function askSystem(): Promise<SerialDevice[]> {
  const ports = await SerialPort.list().catch(listWithoutUdev);
  return ports
    .filter(({ path }) => path)
    .map(({ path, manufacturer, serialNumber, vendorId, productId }) => ({
      path,
      manufacturer: manufacturer || null,
      // For a unit without one, Windows gives an id such as 5&1a2b3c&0&2, which changes with the socket.
      serialNumber: serialNumber && !serialNumber.includes('&') ? serialNumber : null,
      vendorId: vendorId?.toLowerCase() || null,
      productId: productId?.toLowerCase() || null,
    }))
    .sort((a, b) => Number(!a.vendorId) - Number(!b.vendorId) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}

/** Containers and small loggers often lack udevadm. */
function listWithoutUdev(): (Partial<SerialDevice> & { path: string })[] {
  const names = process.platform === 'linux' ? readdirSync('/dev') : [];
  return names.filter((name) => LINUX_PORT_NAME.test(name)).map((name) => ({ path: `/dev/${name}` }));
}
