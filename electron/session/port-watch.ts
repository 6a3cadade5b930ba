import type { PortEntry } from '../../shared/contract/link.ts';
import type { ListDevices } from '../links/port-list.ts';
import type { RememberedDevices } from '../links/remembered-devices.ts';

const WATCH_INTERVAL_MS = 1000;

/** Lists the ports, and from the first listing on reports every change. */
export class PortWatch {
  private readonly listDevices: ListDevices;
  private readonly remembered: RememberedDevices;
  private readonly onChange: (ports: PortEntry[]) => void;
  private timer: NodeJS.Timeout | undefined;
  private latest: string | undefined;

  constructor(listDevices: ListDevices, remembered: RememberedDevices, onChange: (ports: PortEntry[]) => void) {
    this.listDevices = listDevices;
    this.remembered = remembered;
    this.onChange = onChange;
  }

  async list(): Promise<PortEntry[]> {
    // A listing that fails is tried again a second later.
    this.timer ??= setInterval(() => this.list().catch(() => {}), WATCH_INTERVAL_MS).unref();
    const ports = (await this.listDevices()).map((device) => ({
      ...device,
      remembered: this.remembered.recall(device.path, device)?.settings ?? null,
    }));
    const before = this.latest;
    this.latest = JSON.stringify(ports);
    if (before !== undefined && before !== this.latest) this.onChange(ports);
    return ports;
  }

  close(): void {
    clearInterval(this.timer);
  }
}
