import type { NetworkAddress } from '../../shared/contract/link-schemes.ts';
import type { NetworkConnection } from './network-connection.ts';
import { GPSD_GREETING, openSocket, socketConnection } from './tcp-connection.ts';

/** gpsd's three opening reports fit in this, with all its devices. */
const OPENING_BYTES = 16_384;
const REPORTS = /\{"class":"[^\n]*\n?/g;

/** In raw mode gpsd passes on the receiver's own bytes. Its JSON and its NMEA lose raw measurements and attitude. */
export async function openGpsd(address: NetworkAddress): Promise<NetworkConnection> {
  const device = address.path ? `/${address.path}` : undefined;
  let opening = '';
  const socket = await openSocket(address);
  const connection = socketConnection(socket, (bytes) => {
    if (opening.length >= OPENING_BYTES) return bytes;
    opening += bytes.toString('latin1', 0, OPENING_BYTES);
    connection.problem = problemOf(opening, device);
    return bytes;
  });
  socket.write(`?WATCH=${JSON.stringify({ enable: true, raw: 2, device })};\n`);
  return connection;
}

function problemOf(opening: string, wanted: string | undefined): string | null {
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
