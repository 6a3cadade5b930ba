import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export const TILE = readFileSync(new URL('../../build/icon.png', import.meta.url));

/** On loopback. It has one picture for every tile, and notes what it was asked for. */
export async function startTileServer(answer: () => [status: number, body: string | Buffer] = () => [200, TILE]) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url ?? '');
    const [status, body] = answer();
    response.writeHead(status).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    asked,
    template: `http://127.0.0.1:${(server.address() as AddressInfo).port}/{z}/{x}/{y}.png`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
