import { isNetworkAddress, parseAddress, withoutLogin } from '../../shared/contract/link-schemes.ts';
import type { Connection } from './connection.ts';
import { openNtrip } from './ntrip-connection.ts';
import { openSerial } from './serial-connection.ts';
import { openSignalK } from './signal-k-connection.ts';
import { openGpsd, openTcp } from './tcp-connection.ts';
import { openUdp } from './udp-connection.ts';

const OPENERS = {
  tcp: openTcp,
  udp: openUdp,
  gpsd: openGpsd,
  signalk: openSignalK,
  ntrip: openNtrip,
  ntrips: openNtrip,
};

/** Throws a `UserError` with advice. `port` may hold a login. */
export async function openConnection(port: string, baud: number): Promise<Connection> {
  if (!isNetworkAddress(port)) return openSerial(withoutLogin(port), baud);
  const address = parseAddress(port);
  return OPENERS[address.scheme](address);
}
