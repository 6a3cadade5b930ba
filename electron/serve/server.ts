import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { CONTENT_POLICY } from '../../shared/contract/content-policy.ts';
import {
  callMessageSchema,
  decodeMessage,
  encodeMessage,
  FILES_PATH,
  SOCKET_PATH,
} from '../../shared/contract/wire.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { attempt } from '../files/attempt.ts';
import type { Workstation } from '../service/workstation.ts';
import { receiveUpload, sendDownload } from './file-transfer.ts';
import type { Page } from './page-files.ts';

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
export async function startServer(workstation: Workstation, page: Page, port: number): Promise<Server> {
  const token = randomBytes(24).toString('base64url');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_CALL_BYTES });
  /** What follows the token. */
  const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?')[0].slice(1 + token.length);

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = pathOf(request);
    if (path.startsWith(`/${FILES_PATH}`)) {
      const subject = decodeURIComponent(path.slice(1 + FILES_PATH.length));
      if (request.method === 'GET') return sendDownload(workstation.files, subject, response);
      if (request.method === 'POST') {
        const given = await receiveUpload(workstation.files, subject, request);
        return void response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(given));
      }
    }
    const file = request.method === 'GET' ? page.get(path) : undefined;
    if (file) response.writeHead(200, { 'Content-Type': file.type }).end(file.bytes);
    else sendText(response, 404, 'There is no such page.');
  }

  // No time limit on a request: a day's log takes long to upload through a tunnel.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    response.setHeaders(HEADERS);
    const refusal = refusalOf(request, token);
    if (refusal) return sendText(response, 403, refusal);
    if (pathOf(request) === '') return void response.writeHead(308, { Location: `/${token}/` }).end();
    route(request, response).catch((error: Error) => {
      if (response.headersSent) response.destroy();
      else sendText(response, error instanceof UserError || error instanceof URIError ? 400 : 500, error.message);
    });
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (!refusalOf(request, token) && pathOf(request) === `/${SOCKET_PATH}`) {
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

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

/** Any port, because an SSH tunnel may use another one at its near end. A name that an outsider controls never passes. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** The token is the first segment of every path. A cookie would also go to every other server on this host. */
function refusalOf(request: IncomingMessage, token: string): string | null {
  const { host = '', origin } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return 'This server answers only as 127.0.0.1 or localhost.';
  // A browser leaves the origin out only when it reads from the page's own server or navigates.
  const needsOrigin = request.method !== 'GET' || request.headers.upgrade !== undefined;
  if (origin === undefined ? needsOrigin : origin !== `http://${host}`) return 'This server answers only its own page.';
  const [target] = (request.url ?? '').split('?');
  const given = Buffer.from(target.split('/')[1] ?? '');
  if (given.length === token.length && timingSafeEqual(given, Buffer.from(token))) return null;
  return 'Open the whole address that `azimuth serve` printed. It changes at every start.';
}

/** Minutes of live data. A page this far behind is cut off; it reconnects and asks for the present state. */
const MOST_UNSENT_EVENT_BYTES = 8e6;
/** What a queued write costs beside its bytes, so that tiny events are bounded too. */
const QUEUE_ENTRY_BYTES = 500;
const UNSUPPORTED_DATA = 1003;

/** Carries one page's calls and events until its socket closes. */
function attendPage(socket: WebSocket, workstation: Workstation): void {
  let unsentBytes = 0;
  const unsubscribe = workstation.subscribe((event, payload) => {
    if (unsentBytes > MOST_UNSENT_EVENT_BYTES) return socket.terminate();
    const bytes = encodeMessage({ event, payload });
    const cost = bytes.length + QUEUE_ENTRY_BYTES;
    unsentBytes += cost;
    socket.send(bytes, () => {
      unsentBytes -= cost;
    });
  });
  socket.on('close', unsubscribe);
  socket.on('error', () => socket.terminate());
  socket.on('message', async (bytes: Buffer) => {
    const call = attempt(() => callMessageSchema.parse(decodeMessage(bytes)));
    if (!call) return socket.close(UNSUPPORTED_DATA, 'not a call');
    try {
      socket.send(encodeMessage({ id: call.id, reply: await workstation.call(call.name, call.args) }));
    } catch (error) {
      const message = `The answer could not be sent: ${(error as Error).message}`;
      socket.send(encodeMessage({ id: call.id, reply: { ok: false, message, userError: false } }));
    }
  });
}
