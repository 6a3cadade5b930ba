import { once } from 'node:events';
import { connect } from 'node:net';
import { UserError } from '../../shared/text/user-error.ts';
import type { Connection } from './connection.ts';

const TCP_ADDRESS = /^tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i;
const HIGHEST_PORT = 65535;
const CONNECT_TIMEOUT_MS = 3000;
const KEEP_ALIVE_MS = 2000;

export function isTcp(port: string): boolean {
  return /^tcp:\/\//i.test(port);
}

export async function openTcp(address: string): Promise<Connection> {
  const [, ipv6, name, port] = TCP_ADDRESS.exec(address) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= HIGHEST_PORT)) {
    throw new UserError(`${address} is not a network address. Write it as tcp://host:port.`);
  }
  const socket = connect({ host: ipv6 ?? name, port: Number(port), noDelay: true });
  // Every error is followed by a close, which is where it is handled.
  socket.on('error', () => {});
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
  } catch (error) {
    socket.destroy();
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ABORT_ERR' ? 'no answer' : code;
    throw new UserError(`Cannot connect to ${address} (${cause}). Check the address, and that the server is running.`);
  }
  let closed = false;
  const connection: Connection = {
    baud: null,
    onBytes() {},
    onLost() {},
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
    async setBaud() {},
    isPresent: () => !socket.destroyed,
    async close() {
      closed = true;
      socket.destroy();
    },
  };
  socket.setKeepAlive(true, KEEP_ALIVE_MS);
  socket.on('data', (bytes: Buffer) => connection.onBytes(bytes));
  socket.on('close', () => closed || connection.onLost());
  return connection;
}
