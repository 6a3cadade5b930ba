import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { NetworkAddress } from '../../shared/contract/link-schemes.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { NetworkConnection } from './network-connection.ts';

export const CONNECT_TIMEOUT_MS = 3000;
const KEEP_ALIVE_MS = 2000;
const GPSD_GREETING = '{"class":"VERSION"';

const CAUSES: [RegExp, string][] = [
  [/ECONNREFUSED/, 'Nobody is listening on that port. Check its number, and that the server is running.'],
  [/ENOTFOUND|EAI_/, 'No computer has that name. Check its spelling, or give its IP address.'],
  [
    /UNREACH|no answer|ETIMEDOUT/,
    'That computer cannot be reached. Check the address, and that you are on its network.',
  ],
  [/CERT|UNABLE_TO_VERIFY/, 'Its TLS certificate is not trusted for that name. Check the name, or ask its operator.'],
  [/SSL|EPROTO/, 'It does not speak TLS on that port. Check the port, or use ntrip://.'],
];

export function connectionFailure({ name }: NetworkAddress, error: unknown): UserError {
  const { code = 'no answer' } = error as NodeJS.ErrnoException;
  const cause = code === 'ABORT_ERR' ? 'no answer' : code;
  const advice = CAUSES.find(([pattern]) => pattern.test(cause))?.[1] ?? 'Check the address and the server.';
  return new UserError(`Cannot connect to ${name} (${cause}). ${advice}`);
}

export async function openSocket(address: NetworkAddress, secure = false): Promise<Socket> {
  const { host, port } = address;
  const socket = secure ? connectSecurely({ host, port, servername: isIP(host) ? '' : host }) : connect({ host, port });
  // Every error is followed by a close, which is where it is handled.
  socket.on('error', () => {});
  try {
    await once(socket, secure ? 'secureConnect' : 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
  } catch (error) {
    socket.destroy();
    throw connectionFailure(address, error);
  }
  return socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS);
}

/** `unwrap` sees each read first, and gives what is to be passed on. */
export function socketConnection(socket: Socket, unwrap: (bytes: Buffer) => Uint8Array): NetworkConnection {
  const connection = new NetworkConnection({
    write: (bytes, done) => socket.write(bytes, done),
    close: () => socket.destroy(),
    flow: socket,
  });
  socket.on('data', (bytes: Buffer) => connection.deliver(unwrap(bytes), bytes.length));
  socket.on('close', () => connection.lose());
  return connection;
}

/** `problemOf` judges all that has arrived so far, until that is `length` bytes. */
function judgedConnection(
  socket: Socket,
  length: number,
  problemOf: (opening: string) => string | null,
): NetworkConnection {
  let opening = '';
  const connection = socketConnection(socket, (bytes) => {
    if (opening.length >= length) return bytes;
    opening += bytes.toString('latin1', 0, length);
    connection.problem = problemOf(opening);
    return bytes;
  });
  return connection;
}

export async function openTcp(address: NetworkAddress): Promise<NetworkConnection> {
  const advice = `This is gpsd, which sends nothing until it is asked. Use ${address.name.replace(/^tcp/i, 'gpsd')}.`;
  const socket = await openSocket(address);
  return judgedConnection(socket, GPSD_GREETING.length, (text) => (text.startsWith(GPSD_GREETING) ? advice : null));
}

/** gpsd's three opening reports fit in this, with all its devices. */
const OPENING_BYTES = 16_384;
const REPORTS = /\{"class":"[^\n]*\n?/g;

/** In raw mode gpsd passes on the receiver's own bytes. Its JSON and its NMEA lose raw measurements and attitude. */
export async function openGpsd(address: NetworkAddress): Promise<NetworkConnection> {
  const device = address.path ? `/${address.path}` : undefined;
  const socket = await openSocket(address);
  socket.write(`?WATCH=${JSON.stringify({ enable: true, raw: 2, device })};\n`);
  return judgedConnection(socket, OPENING_BYTES, (opening) => gpsdProblem(opening, device));
}

function gpsdProblem(opening: string, wanted: string | undefined): string | null {
  if (!GPSD_GREETING.startsWith(opening.slice(0, GPSD_GREETING.length)))
    return 'This is not gpsd. For a server that sends its data unasked, use tcp://.';
  const list = /"class":"DEVICES"[^\n]*\n/.exec(opening)?.[0];
  if (!list) return null;
  const paths = [...list.matchAll(/"path":"([^"]*)"/g)].map(([, path]) => path);
  if (!wanted && paths.filter((path) => !/pps/.test(path)).length > 1)
    return `gpsd mixes the bytes of ${paths.join(' and ')}. Connect each by itself, as gpsd://HOST${paths[0]}.`;
  if (opening.replace(REPORTS, '') !== '') return null;
  if (paths.length === 0)
    return 'gpsd is running, and has no device. Plug the receiver in, or add it: gpsdctl add DEVICE.';
  return wanted && !paths.includes(wanted) ? `gpsd has no device ${wanted}. It has ${paths.join(', ')}.` : null;
}
