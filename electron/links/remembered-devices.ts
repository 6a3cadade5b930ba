import { z } from 'zod';
import { linkSettingsSchema } from '../../shared/contract/link.ts';
import { parseAddress, schemeOf } from '../../shared/contract/link-schemes.ts';
import { attempt } from '../files/attempt.ts';
import type { PreferenceStore } from '../storage/preference-store.ts';
import type { Link } from './link.ts';
import { type SerialDevice, usbIdentity } from './port-list.ts';

const memorySchema = z.object({
  settings: linkSettingsSchema.required().partial({ name: true }),
  /** The rate that was last detected. */
  baud: z.number().optional(),
});
type Memory = z.infer<typeof memorySchema>;

/** The system's key store. Null where it has none that keeps a secret, and for what it did not seal. */
export interface Secrets {
  encrypt(text: string): string | null;
  decrypt(sealed: string): string | null;
}

/** What each device was last used with. A failing store costs only this convenience, never the link. */
export class RememberedDevices {
  private readonly store: PreferenceStore;
  private readonly secrets: Secrets | undefined;
  private memories: Map<string, unknown> | undefined;

  constructor(store: PreferenceStore, secrets?: Secrets) {
    this.secrets = secrets;
    this.store = store;
  }

  recall(port: string, device: SerialDevice | undefined): Memory | undefined {
    const memory = memorySchema.safeParse(this.all().get(keyOf(port, device))).data;
    if (!memory) return undefined;
    // Without a serial number this may be another device, which the user never chose to write to, and never named.
    const { name: _, ...unnamed } = memory.settings;
    const protocol = unnamed.protocol === 'mavlink' ? 'auto' : unnamed.protocol;
    const settings = device?.serialNumber ? memory.settings : { ...unnamed, protocol, poll: 'none' as const };
    return { ...memory, settings: { ...settings, port } };
  }

  /** Writes only when something has changed. */
  remember({ port, device, settings, foundBaud }: Link): void {
    const key = keyOf(port, device);
    const before = this.all().get(key) as Partial<Memory> | undefined;
    const memory = { settings, baud: foundBaud ?? before?.baud };
    if (before?.settings === settings && before.baud === memory.baud) return;
    this.put(key, memory);
  }

  /** A caster's address with the login that last worked there, unless it has a password or another user. */
  withLogin(address: string): string {
    if (!schemeOf(address)?.corrections) return address;
    const { name, login } = parseAddress(address);
    const sealed = this.all().get(loginKey(address));
    const kept = typeof sealed === 'string' ? this.secrets?.decrypt(sealed) : null;
    if (!kept || (login && login !== kept.split(':')[0])) return address;
    return name.replace('://', () => `://${kept.replaceAll('%', '%25')}@`);
  }

  /** Encrypted, or not at all. */
  keepLogin(address: string): void {
    const login = schemeOf(address)?.corrections ? parseAddress(address).login : '';
    const sealed = login.includes(':') && this.secrets?.encrypt(login);
    if (sealed) this.put(loginKey(address), sealed);
  }

  private put(key: string, value: unknown): void {
    this.all().set(key, value);
    // The window reports a failing store when it reads its own preferences.
    attempt(() => this.store.set('devices', key, value));
  }

  private all(): Map<string, unknown> {
    this.memories ??= new Map(attempt(() => this.store.entries('devices')));
    return this.memories;
  }
}

/** With the scheme, so that a password which was given for TLS never goes without it. */
function loginKey(address: string): string {
  const { scheme, host, port } = parseAddress(address);
  return `login ${scheme}://${host}:${port}`;
}

function keyOf(port: string, device: SerialDevice | undefined): string {
  const identity = usbIdentity(device) ?? '';
  return identity && device?.serialNumber ? identity : `${identity}@${device?.path ?? port}`;
}
