import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { CONTENT_POLICY } from '../../shared/contract/content-policy.ts';
import { FILES_PATH, SOCKET_PATH } from '../../shared/contract/wire.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Workstation } from '../service/workstation.ts';
import { admit } from './admission.ts';
import { receiveUpload, sendDownload } from './file-transfer.ts';
import type { PageFile } from './page-files.ts';
import { attendPage } from './page-socket.ts';

const LOOPBACK = '127.0.0.1';
/** The largest call is a chart saved as a picture. Logs are uploaded, not passed in calls. */
const LARGEST_CALL_BYTES = 64e6;

const HEADERS = new Map([
  ['Content-Security-Policy', CONTENT_POLICY],
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Cache-Control', 'no-store'],
]);

export interface Server {
  /** With the token. Whoever has it can use the workstation. */
  url: string;
  close(): Promise<void>;
}

/** Hosts the page and the workstation on loopback. Port 0 takes any free one. */
export async function startServer(
  workstation: Workstation,
  page: Map<string, PageFile>,
  port: number,
): Promise<Server> {
  const token = randomBytes(24).toString('base64url');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_CALL_BYTES });

  // No time limit on a request: a day's log takes long to upload through a tunnel.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    response.setHeaders(HEADERS);
    const admission = admit(request, token);
    if (!admission.admitted) return sendText(response, 403, admission.reason);
    if (admission.path === '') return void response.writeHead(308, { Location: `/${token}/` }).end();
    route(workstation, page, admission.path, request, response).catch((error: Error) => {
      if (response.headersSent) response.destroy();
      else sendText(response, error instanceof UserError || error instanceof URIError ? 400 : 500, error.message);
    });
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const admission = admit(request, token);
    if (admission.admitted && admission.path === `/${SOCKET_PATH}`) {
      sockets.handleUpgrade(request, socket, head, (opened) => attendPage(opened, workstation));
    } else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
  });

  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw new UserError(`Port ${port} ${cause}. Choose another with --port, or leave it out for any free one.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}

async function route(
  { files }: Workstation,
  page: Map<string, PageFile>,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (path.startsWith(`/${FILES_PATH}`)) {
    const subject = decodeURIComponent(path.slice(1 + FILES_PATH.length));
    if (request.method === 'GET') return sendDownload(files, subject, response);
    if (request.method === 'POST') {
      const given = await receiveUpload(files, subject, request);
      return void response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(given));
    }
  }
  const file = request.method === 'GET' ? page.get(path) : undefined;
  if (file) response.writeHead(200, { 'Content-Type': file.type }).end(file.bytes);
  else sendText(response, 404, 'There is no such page.');
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}
