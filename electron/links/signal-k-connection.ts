import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import type { NetworkAddress } from '../../shared/contract/link-schemes.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { NetworkConnection } from './network-connection.ts';
import { CONNECT_TIMEOUT_MS, connectionFailure } from './tcp-connection.ts';

const LONGEST_MESSAGE_BYTES = 1e6;
/** A cached value would be timed as if it were new. */
const STREAM = '/signalk/v1/stream?subscribe=none&sendCachedValues=false';
const SUBSCRIPTION = {
  context: 'vessels.self',
  subscribe: ['navigation.*', 'environment.wind.*'].map((path) => ({ path, policy: 'instant' })),
};

/** Each message of the server's WebSocket becomes one line. */
export async function openSignalK(address: NetworkAddress): Promise<NetworkConnection> {
  const { WebSocket } = await import('ws');
  const { host, port, name } = address;
  const socket = new WebSocket(`ws://${isIPv6(host) ? `[${host}]` : host}:${port}${STREAM}`, {
    handshakeTimeout: CONNECT_TIMEOUT_MS,
    maxPayload: LONGEST_MESSAGE_BYTES,
    perMessageDeflate: false,
  });
  socket.on('error', () => {});
  // The greeting may be read before anything that awaits the opening can run.
  socket.on('open', () => socket.pause());
  await once(socket, 'open').catch((error: NodeJS.ErrnoException) => {
    if (/: 40[13]$/.test(error.message))
      throw new UserError(`${name} wants a login. Allow read-only access in the server's security settings.`);
    if (/^(E[A-Z_]+)$/.test(error.code ?? '')) throw connectionFailure(address, error);
    throw new UserError(`${name} does not answer as a Signal K server. Give the port of its web page, usually 3000.`);
  });
  const connection = new NetworkConnection({
    write: (bytes, done) => socket.send(bytes, { binary: false }, done),
    close: () => socket.terminate(),
    flow: socket,
  });
  socket.on('message', (message: Buffer) =>
    connection.deliver(Buffer.from(`${message.toString('latin1').replace(/[\r\n]+/g, '')}\n`, 'latin1')),
  );
  socket.on('close', () => connection.lose());
  socket.send(JSON.stringify(SUBSCRIPTION));
  return connection;
}
