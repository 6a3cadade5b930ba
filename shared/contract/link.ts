import { z } from 'zod';
import { PROTOCOLS } from '../decode/links/protocols.ts';
import { schemeOf } from './link-schemes.ts';

export const LINK_ROLES = ['gnss', 'compass', 'both'] as const;
export type LinkRole = (typeof LINK_ROLES)[number];

/** Compasses that answer only when asked. */
export const POLLED_COMPASSES = ['gy26', 'hmr3000'] as const;
export type PolledCompass = (typeof POLLED_COMPASSES)[number];

/** In the order that detection tries them: the commonest first. */
export const BAUD_RATES = [9600, 115200, 38400, 4800, 19200, 57600, 230400, 460800, 921600] as const;

export const linkSettingsSchema = z.object({
  /** A serial port's path, or an address of `LINK_SCHEMES`. Without any login, it names the link. */
  port: z.string().min(1).max(500),
  /** What to call the devices on it, in place of the port. Empty takes the name away. */
  name: z.string().trim().max(60).optional(),
  role: z.enum(['auto', ...LINK_ROLES]).optional(),
  baud: z.union([z.literal('auto'), z.int().min(50).max(12_000_000)]).optional(),
  protocol: z.enum(['auto', ...PROTOCOLS.map(({ id }) => id)]).optional(),
  /** For a plain-text compass: the index of the heading in `TextLine.numbers`. */
  headingField: z.union([z.literal('auto'), z.int().min(0).max(63)]).optional(),
  /** Writes to the port, so it is never detected. */
  poll: z.enum(['none', ...POLLED_COMPASSES]).optional(),
});
export type LinkChoices = z.infer<typeof linkSettingsSchema>;
export type LinkSettings = Required<Omit<LinkChoices, 'name'>> & Pick<LinkChoices, 'name'>;

export interface PortEntry {
  path: string;
  manufacturer: string | null;
  serialNumber: string | null;
  /** Four hexadecimal digits each. */
  vendorId: string | null;
  productId: string | null;
  /** What this device was last used with. */
  remembered: LinkSettings | null;
}

/** By `FIX_QUALITY`. */
export const FIX_LABELS = ['No fix', 'Estimated', 'Single', 'DGNSS', 'RTK float', 'RTK fixed'];

export const POSITION_NOTICE = 'This mount needs your position, so it is sent to the caster every 10 s.';

/** A stream in an NTRIP caster's source table. */
export interface Mount {
  name: string;
  place: string;
  format: string;
  latDeg: number;
  lonDeg: number;
  needsPosition: boolean;
}

export type LinkHealth =
  /** Trying baud rates, or waiting for the first message. */
  | 'detecting'
  | 'ok'
  /** The receiver is understood, and has no position. */
  | 'no-fix'
  /** Bytes arrive, and none are understood. */
  | 'garbage'
  | 'silent'
  /** The port has gone, and is reopened as soon as it returns. */
  | 'unplugged';

export interface TextLine {
  text: string;
  numbers: number[];
}

export interface LinkStatus {
  /** As the user chose them. */
  settings: LinkSettings;
  /** Where the device is now, which a replug can change. */
  path: string;
  health: LinkHealth;
  /** What is wrong and what to try, or null. */
  advice: string | null;
  /** In use, whether chosen or detected. Null while unknown, and for the baud rate where there is none. */
  role: LinkRole | null;
  baud: number | null;
  /** Those seen, such as `NMEA` and `UBX`. */
  protocols: string[];
  bytes: number;
  bytesPerS: number;
  messagesPerS: number;
  /** Damaged messages and runs of unreadable bytes. */
  errors: number;
  /** Since the last byte; NaN before the first. */
  ageS: number;
  reconnects: number;
  /** Of the u-blox set-up that is sent again after each reconnection or reset. Null if there is none. */
  rawRateHz: number | null;
  /** The latest plain-text lines that hold numbers, oldest first. */
  textLines: TextLine[];
  /** Only of a caster's link, which has no role. `ageS` is then the age of the corrections. */
  corrections?: {
    /** The receiver's port, and its fix as one of `FIX_QUALITY`. */
    passedTo: string | null;
    fixQuality: number;
    sendsPosition: boolean;
  };
}

/** Whether what is written gets to the receiver itself. An autopilot or a gateway could take it for commands of its own. */
export function reachesDevice({ settings, protocols }: Pick<LinkStatus, 'settings' | 'protocols'>): boolean {
  const scheme = schemeOf(settings.port);
  return (
    (scheme?.writable ?? !scheme) && !['MAVLink', 'NMEA 2000', 'Signal K'].some((each) => protocols.includes(each))
  );
}
