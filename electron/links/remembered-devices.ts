import { z } from 'zod';
import { linkSettingsSchema } from '../../shared/contract/link.ts';
import type { PreferenceStore } from '../storage/preference-store.ts';
import type { Link } from './link.ts';
import { type SerialDevice, usbIdentity } from './port-list.ts';

const memorySchema = z.object({
  settings: linkSettingsSchema.required().partial({ name: true }),
  /** The rate that was last detected. */
  baud: z.number().optional(),
});
type Memory = z.infer<typeof memorySchema>;

/** What each device was last used with. A failing store costs only this convenience, never the link. */
export class RememberedDevices {
  private readonly store: PreferenceStore;
  private memories: Map<string, unknown> | undefined;

  constructor(store: PreferenceStore) {
    this.store = store;
  }

  recall(port: string, device: SerialDevice | undefined): Memory | undefined {
    const memory = memorySchema.safeParse(this.all().get(keyOf(port, device))).data;
    if (!memory) return undefined;
    // Without a serial number this may be another device, which the user never chose to write to, and never named.
    const { name: _, ...unnamed } = memory.settings;
    const settings = device?.serialNumber ? memory.settings : { ...unnamed, poll: 'none' as const };
    return { ...memory, settings: { ...settings, port } };
  }

  /** Writes only when something has changed. */
  remember({ port, device, settings, foundBaud }: Link): void {
    const key = keyOf(port, device);
    const before = this.all().get(key) as Partial<Memory> | undefined;
    const memory = { settings, baud: foundBaud ?? before?.baud };
    if (before?.settings === settings && before.baud === memory.baud) return;
    this.all().set(key, memory);
    try {
      this.store.set('devices', key, memory);
    } catch {
      // The window reports a failing store when it reads its own preferences.
    }
  }

  private all(): Map<string, unknown> {
    try {
      this.memories ??= new Map(this.store.entries('devices'));
    } catch {
      this.memories = new Map();
    }
    return this.memories;
  }
}

function keyOf(port: string, device: SerialDevice | undefined): string {
  const identity = usbIdentity(device) ?? '';
  return identity && device?.serialNumber ? identity : `${identity}@${device?.path ?? port}`;
}
