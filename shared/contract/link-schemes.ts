import { UserError } from '../text/user-error.ts';

/** A kind of source that Connect offers by name. */
export interface LinkOffer {
  name: string;
  port: number;
  /** For a device that may wait to be spoken to. */
  protocol?: 'mavlink';
}

export interface LinkScheme {
  /** What follows `scheme://`. */
  form: string;
  usualPort?: number;
  /** Waits for datagrams, on an address of this computer. Each sender is a stream of its own. */
  listens?: boolean;
  /** What is written reaches the device. */
  writable?: boolean;
  /** Carries corrections for a receiver, and no device's data. */
  corrections?: boolean;
  /** What to check when nothing arrives. */
  whenSilent: string;
  offers: LinkOffer[];
}

const CASTER = {
  form: 'USER:PASSWORD@HOST:PORT/MOUNT',
  corrections: true,
  whenSilent: 'Its base station may be down. If the mount needs your position, add ?position to its name.',
};

export type SchemeName = 'tcp' | 'udp' | 'gpsd' | 'signalk' | 'ntrip' | 'ntrips';

/** Every link but a serial port. `electron/links/open-connection.ts` opens them. */
export const LINK_SCHEMES: Record<SchemeName, LinkScheme> = {
  tcp: {
    form: 'HOST:PORT',
    writable: true,
    whenSilent: 'Check the port number, and that the server has data. A Signal K server is reached with signalk://.',
    offers: [
      { name: 'NMEA 0183 over TCP', port: 10110 },
      { name: 'NMEA 2000: Yacht Devices RAW', port: 1457 },
      { name: 'NMEA 2000: Actisense ASCII', port: 60002 },
      { name: 'MAVLink over TCP', port: 5760, protocol: 'mavlink' },
    ],
  },
  udp: {
    form: 'ADDRESS:PORT',
    listens: true,
    writable: true,
    whenSilent: 'Check the address and port that the device sends to, and the firewall. Broadcasts need udp://0.0.0.0.',
    offers: [
      { name: 'NMEA 0183 or 2000 over UDP', port: 10110 },
      { name: 'MAVLink over UDP', port: 14550 },
    ],
  },
  gpsd: {
    form: 'HOST[:PORT][/DEVICE]',
    usualPort: 2947,
    whenSilent: 'gpsd answers, so check its receiver: gpspipe -r shows what that sends.',
    offers: [{ name: 'gpsd', port: 2947 }],
  },
  signalk: {
    form: 'HOST[:PORT]',
    usualPort: 3000,
    whenSilent: 'The server answers, so check its data connections, and that it allows read-only access.',
    offers: [{ name: 'Signal K', port: 3000 }],
  },
  ntrip: { ...CASTER, usualPort: 2101, offers: [{ name: 'NTRIP corrections', port: 2101 }] },
  ntrips: { ...CASTER, usualPort: 443, offers: [{ name: 'NTRIP corrections over TLS', port: 443 }] },
};

export interface NetworkAddress {
  /** As it was written, without the login. */
  name: string;
  scheme: SchemeName;
  host: string;
  port: number;
  /** Without its first slash. */
  path: string;
  /** `USER:PASSWORD`, `USER` or nothing. */
  login: string;
}

const SCHEME = /^([a-z][a-z\d+]+):\/\//i;
const PLACE = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?(?:\/([!-~]*))?$/i;
/** To the last `@`, since a password may hold any sign. */
const LOGIN = /^([^/]*:\/\/|(?=[^/\\]+:))(.*)@/s;
const HIGHEST_PORT = 65535;

export function isNetworkAddress(port: string): boolean {
  return SCHEME.test(port);
}

/** Undefined for a serial port. */
export function schemeOf(port: string): LinkScheme | undefined {
  const name = SCHEME.exec(port)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(LINK_SCHEMES, name) ? LINK_SCHEMES[name as SchemeName] : undefined;
}

/** All that is shown, stored or logged of an address passes through here. */
export function withoutLogin(port: string): string {
  return port.replace(LOGIN, '$1');
}

export function parseAddress(text: string): NetworkAddress {
  const name = withoutLogin(text);
  const scheme = (SCHEME.exec(name)?.[1].toLowerCase() ?? '') as SchemeName;
  const known = schemeOf(name);
  if (!known) {
    const all = Object.keys(LINK_SCHEMES).map((each) => `${each}://`);
    throw new UserError(`${scheme}:// is no kind of link. Give a serial port, or one of ${all.join(', ')}.`);
  }
  const [, ipv6, host = ipv6, port = known.usualPort, path = ''] = PLACE.exec(name.replace(SCHEME, '')) ?? [];
  if (!host || !(Number(port) >= 1 && Number(port) <= HIGHEST_PORT) || (path && !known.form.includes('/'))) {
    // Where the @ was forgotten, the text still has the password in it.
    const subject = known.corrections ? "The caster's address" : name;
    throw new UserError(`${subject} is not a network address. Write it as ${scheme}://${known.form.toLowerCase()}.`);
  }
  const login = (LOGIN.exec(text)?.[2] ?? '').replace(/(%[\da-f]{2})+/gi, percentDecoded);
  return { name, scheme, host, port: Number(port), path, login };
}

function percentDecoded(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}
