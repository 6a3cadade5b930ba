import type { PortEntry } from '../../shared/contract/link.ts';
import type { ListDevices } from '../links/port-list.ts';
import type { RememberedDevices } from '../links/remembered-devices.ts';

const WATCH_INTERVAL_MS = 1000;

/** Lists the ports, and from the first listing on reports every change. */
export function watchPorts(
  listDevices: ListDevices,
  remembered: RememberedDevices,
  onChange: (ports: PortEntry[]) => void,
): { list(): Promise<PortEntry[]>; close(): void } {
  let timer: NodeJS.Timeout | undefined;
  let latest: string | undefined;
  async function list(): Promise<PortEntry[]> {
    // A listing that fails is tried again a second later.
    timer ??= setInterval(() => list().catch(() => {}), WATCH_INTERVAL_MS).unref();
    const ports = (await listDevices()).map((device) => ({
      ...device,
      remembered: remembered.recall(device.path, device)?.settings ?? null,
    }));
    const before = latest;
    latest = JSON.stringify(ports);
    if (before !== undefined && before !== latest) onChange(ports);
    return ports;
  }
  return { list, close: () => clearInterval(timer) };
}
