import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A server on loopback for the calling test. Gives its port. */
export async function tcpServer(onClient, create = createServer) {
  const sockets = new Set();
  const server = create((socket) => {
    sockets.add(socket.on('error', () => {}));
    onClient(socket);
  });
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** One that was free a moment ago, for TCP or UDP. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Sends to a port on loopback, and keeps the replies. */
export async function udpSender(port: number) {
  const socket = createSocket('udp4');
  const replies = [];
  socket.on('message', (bytes) => replies.push(bytes));
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socket.close());
  const send = (bytes) => new Promise((resolve) => socket.send(bytes, port, '127.0.0.1', resolve));
  return { send, replies, port: socket.address().port };
}

/** A network namespace with loopback alone. Gives the words that run a program inside it. */
export async function ownNetwork() {
  const holder = spawn('unshare', ['-rn', 'sh', '-c', 'ip link set lo up && echo && exec cat']);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, 'data');
  return ['nsenter', '--target', String(holder.pid), '--user', '--net', '--preserve-credentials'];
}

/** The packets of a sound telemetry log, as they were on the wire, with their stamps. */
export function tlogPackets(path: string) {
  const log = readFileSync(path);
  const packets = [];
  for (let at = 0; at + 16 <= log.length; ) {
    const length = log[at + 9] + (log[at + 8] === 0xfe ? 8 : 12 + 13 * (log[at + 10] & 1));
    packets.push({ stampS: Number(log.readBigUInt64BE(at)) / 1e6, bytes: log.subarray(at + 8, at + 8 + length) });
    at += 8 + length;
  }
  return packets;
}

/** The example of message 1005 in RTCM 10403, ten times. */
export const rtcmCorrections = Buffer.from('d300133ed7d30202980edeef34b4bd62ac0941986f33360b98'.repeat(10), 'hex');
