import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import type { NetworkAddress } from '../../shared/contract/link-schemes.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { attempt } from '../files/attempt.ts';
import { NetworkConnection } from './network-connection.ts';

/** Seconds of a busy link, where the system grants it. */
const RECEIVE_BUFFER_BYTES = 4 * 2 ** 20;
const MOST_SENDERS = 16;
/** A sender that has been silent for this long may be the one that now speaks from another port. */
const GONE_AFTER_MS = 2500;
/** After this many ports that each sent one datagram, the sender is known to open a socket for each. */
const ROAMING_PORTS = 3;
const MOST_WAITING = 1000;
const BROADCASTS = /^(0\.0\.0\.0|::|.*\.255)$/;

interface Sender {
  connection: NetworkConnection;
  from?: RemoteInfo;
  heardMs: number;
  /** How many ports it has used for one datagram only. Zero once it has used one twice. */
  passingPorts: number;
  /** How its datagrams begin, such as `$HC`. */
  openings: Set<string>;
}

interface Datagram {
  bytes: Buffer;
  from: RemoteInfo;
  heardMs: number;
}

/** The connection is the first sender's. Each further sender is announced with one of its own. */
export async function openUdp(address: NetworkAddress): Promise<NetworkConnection> {
  const sharable = BROADCASTS.test(address.host);
  // Only a socket that will not share learns whether the port is taken.
  const alone = await bind(address, false).catch((error) => (sharable ? undefined : Promise.reject(error)));
  if (alone && sharable) await once(alone.close(), 'close');
  const connection = listen(alone && !sharable ? alone : await bind(address, true));
  if (!alone)
    connection.problem = 'The port is in use by another program too. Broadcasts reach both, and the rest only one.';
  return connection;
}

async function bind({ name, host, port }: NetworkAddress, reuseAddr: boolean): Promise<Socket> {
  const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', reuseAddr });
  // Later errors are about a reply that nobody took.
  socket.on('error', () => {});
  await once(socket.bind(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    socket.close();
    if (code === 'EADDRINUSE')
      throw new UserError(`${name} is in use by another program. Close that, or have it forward to another port.`);
    if (code === 'EACCES') throw new UserError(`You have no permission to listen on ${name}. Use a port above 1023.`);
    throw new UserError(
      `Cannot listen on ${name} (${code}). Give an address of this computer, not the sender's, or udp://0.0.0.0:${port}.`,
    );
  });
  // macOS refuses what Linux merely limits.
  attempt(() => socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES));
  return socket;
}

/** Tells senders apart by address and port, and knows one again that has changed its port. */
function listen(socket: Socket): NetworkConnection {
  const senders: Sender[] = [];
  /** The first datagrams from new ports of known addresses, until it is clear whose they are. */
  const waiting = new Map<string, Datagram & { timer: NodeJS.Timeout }>();
  const first = addSender(() => {
    for (const key of waiting.keys()) settle(key, false);
    socket.close();
  });
  socket.on('message', (bytes, from) => bytes.length > 0 && receive({ bytes, from, heardMs: performance.now() }));
  return first.connection;

  function receive(datagram: Datagram): void {
    const { address, port } = datagram.from;
    const key = `${address}:${port}`;
    const neighbours = senders.filter(({ from }) => from?.address === address);
    const own = settle(key, true) ?? neighbours.find(({ from }) => from?.port === port);
    const roamer = neighbours.find(({ passingPorts }) => passingPorts >= ROAMING_PORTS);
    if (own) own.passingPorts = 0;
    if (own || roamer || neighbours.length === 0) deliver(own ?? roamer ?? newSender(key), datagram);
    else if (waiting.size < MOST_WAITING)
      waiting.set(key, { ...datagram, timer: setTimeout(() => settle(key, false), GONE_AFTER_MS) });
    if (waiting.size > MOST_SENDERS) for (const each of waiting.keys()) settle(each, false);
  }

  function settle(key: string, spokeAgain: boolean): Sender | undefined {
    const datagram = waiting.get(key);
    if (!datagram) return undefined;
    clearTimeout(datagram.timer);
    waiting.delete(key);
    const neighbours = senders.filter(({ from }) => from?.address === datagram.from.address);
    const roamer = spokeAgain ? undefined : neighbours.find(({ passingPorts }) => passingPorts > 0);
    const restarted = neighbours.find(
      ({ heardMs, openings }) => datagram.heardMs - heardMs > GONE_AFTER_MS && openings.has(openingOf(datagram)),
    );
    if (roamer) roamer.passingPorts++;
    const sender = roamer ?? restarted ?? newSender(key);
    deliver(sender, datagram, (performance.now() - datagram.heardMs) / 1000);
    return sender;
  }

  function newSender(key: string): Sender | undefined {
    if (!first.from) return first;
    if (senders.length === MOST_SENDERS) {
      first.connection.problem = `More than ${MOST_SENDERS} senders use this port. The later ones are not recorded.`;
      return undefined;
    }
    const sender = addSender(() => {});
    first.connection.onSender?.(key, sender.connection);
    return sender;
  }

  function addSender(close: () => void): Sender {
    const connection = new NetworkConnection({
      close,
      write: (bytes, done) =>
        sender.from ? socket.send(bytes, sender.from.port, sender.from.address, done) : done(new Error()),
    });
    const sender: Sender = { connection, heardMs: Number.NaN, passingPorts: 1, openings: new Set() };
    senders.push(sender);
    return sender;
  }

  function deliver(sender: Sender | undefined, datagram: Datagram, waitedS = 0): void {
    if (!sender) return;
    [sender.from, sender.heardMs] = [datagram.from, datagram.heardMs];
    if (sender.openings.size < MOST_WAITING) sender.openings.add(openingOf(datagram));
    sender.connection.deliver(datagram.bytes, undefined, waitedS);
  }
}

/** A sentence's talker, or else the first byte, with all digits alike. */
function openingOf({ bytes }: Datagram): string {
  return bytes.toString('latin1', 0, bytes[0] === 0x24 ? 3 : 1).replace(/\d/, '0');
}
