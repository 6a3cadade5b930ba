import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type OutgoingHttpHeaders, request } from 'node:http';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { readPageFiles } from '../../../electron/serve/page-files.ts';
import { startServer } from '../../../electron/serve/server.ts';
import { createWorkstation } from '../../../electron/service/workstation.ts';
import { decodeMessage, encodeMessage } from '../../../shared/contract/wire.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Every request below goes to this server's own port: a foreign host is only ever the text of a header. */
async function serve() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'page'));
  writeFileSync(join(folder, 'page', 'index.html'), '<title>page</title>');
  writeFileSync(join(folder, 'private.txt'), 'private');
  const workstation = createWorkstation({ dataFolder: join(folder, 'data') });
  const page = readPageFiles(join(folder, 'page'));
  const server = await startServer(workstation, page, 0);
  onTestFinished(async () => {
    await server.close();
    await workstation.close();
  });
  const { origin, port, pathname: base } = new URL(server.url);
  const start = (path: string, headers: OutgoingHttpHeaders = {}, method = 'GET') =>
    request({ host: '127.0.0.1', port, path, headers, method, agent: false });
  return {
    ...{ folder, workstation, page, origin, port, base, start, url: server.url },
    async send(path: string, headers: OutgoingHttpHeaders = {}, body?: Buffer) {
      const [response] = await once(start(path, headers, body ? 'POST' : 'GET').end(body), 'response');
      return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
    },
    async connect(headers: Record<string, string> = { origin }, path = `${base}socket`) {
      const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers });
      await once(socket, 'open');
      onTestFinished(() => socket.terminate());
      return socket;
    },
  };
}

async function call(socket: WebSocket, name: string, ...args: unknown[]) {
  socket.send(encodeMessage({ id: 7, name, args }));
  for (;;) {
    const message = decodeMessage((await once(socket, 'message'))[0]) as { id?: number; reply: { value: never } };
    if (message.id === 7) return message.reply;
  }
}

describe('the page', () => {
  it('is served on loopback, behind a new token, under a strict policy', async () => {
    const [first, second] = [await serve(), await serve()];
    expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
    expect(first.base).not.toBe(second.base);
    const { status, headers, body } = await first.send(first.base);
    expect([status, String(body)]).toEqual([200, '<title>page</title>']);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*/);
  });

  it('is refused without the token', async () => {
    const { send, base } = await serve();
    for (const path of ['/', '/index.html', `/${'a'.repeat(32)}/`, `${base.slice(0, -2)}/`, `/?token=${base}`]) {
      expect((await send(path)).status, path).toBe(403);
    }
  });

  it('is refused to a foreign Host or Origin, and served through a tunnel', async () => {
    const { send, base, port } = await serve();
    expect((await send(base, { host: `other.invalid:${port}` })).status).toBe(403);
    expect((await send(base, { host: `localhost.other.invalid:${port}` })).status).toBe(403);
    for (const origin of ['http://other.invalid', 'null', 'http://127.0.0.1:1']) {
      expect((await send(base, { origin })).status, origin).toBe(403);
    }
    expect((await send(base, { host: 'localhost:9000', origin: 'http://localhost:9000' })).status).toBe(200);
  });

  it('reads no file outside the built renderer', async () => {
    const { send, base, folder, workstation } = await serve();
    const [given] = workstation.giveFiles([join(folder, 'private.txt')]);
    const absolute = encodeURIComponent(join(folder, 'private.txt'));
    for (const path of [
      '../private.txt',
      '..%2Fprivate.txt',
      `files/${absolute}`,
      `files/${given.handle}`,
      'files/%',
    ]) {
      expect([400, 404], path).toContain((await send(base + path)).status);
    }
  });

  it('says when its port is taken, and when it has not been built', async () => {
    const { workstation, page, port, folder } = await serve();
    await expect(startServer(workstation, page, Number(port))).rejects.toThrow(`Port ${port} is in use`);
    expect(() => readPageFiles(folder)).toThrow('npm run build');
  });
});

describe('the socket', () => {
  it('opens only with the token, from the page itself', async () => {
    const { connect, origin } = await serve();
    await expect(connect({ origin }, '/socket')).rejects.toThrow('403');
    await expect(connect({})).rejects.toThrow('403');
    await expect(connect({ origin: 'http://other.invalid' })).rejects.toThrow('403');
    await expect(connect({ origin: 'http://other.invalid', host: 'other.invalid' })).rejects.toThrow('403');
  });

  it('closes on a message that is no call, and goes on serving others', async () => {
    const { connect, folder } = await serve();
    const [broken, sound] = [await connect(), await connect()];
    broken.send('hello');
    expect((await once(broken, 'close'))[0]).toBe(1003);
    expect(await call(sound, 'describeHost')).toMatchObject({ value: { dataFolder: join(folder, 'data') } });
  });

  it('cuts off a page that has stalled instead of queueing for it', async () => {
    const { connect, workstation } = await serve();
    const stalled = await connect();
    let received = 0;
    stalled.on('message', () => received++).pause();
    for (let i = 0; i < 100; i++) {
      workstation.emit('filesOpened', [{ handle: '', name: 'x'.repeat(1e6), sizeBytes: i }]);
      await new Promise(setImmediate);
    }
    stalled.resume();
    await once(stalled, 'close');
    expect(received).toBeLessThan(50);
    expect(await call(await connect(), 'describeHost')).toMatchObject({ ok: true });
  });
});

describe('files', () => {
  it('are uploaded byte for byte, under a name that cannot leave their folder', async () => {
    const { send, base, origin, workstation } = await serve();
    const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, i) => i % 251));
    const path = `${base}files/${encodeURIComponent('../Заезд 1.ubx')}`;
    expect((await send(path, {}, bytes)).status).toBe(403);
    const given = JSON.parse(String((await send(path, { origin }, bytes)).body));
    const stored = workstation.files.source(given.handle).path;
    expect(basename(stored)).toBe('_Заезд 1.ubx');
    expect(readFileSync(stored).equals(bytes)).toBe(true);
  });

  it('leave nothing behind when an upload breaks off', async () => {
    const { start, base, origin, workstation } = await serve();
    const reserve = vi.spyOn(workstation.files, 'reserve');
    const upload = start(`${base}files/cut.nmea`, { origin, 'content-length': 1000 }, 'POST').on('error', () => {});
    upload.write('$GPRMC');
    await vi.waitUntil(() => reserve.mock.results.length > 0, 60_000);
    const { path } = workstation.files.source(reserve.mock.results[0].value);
    await vi.waitUntil(() => existsSync(path), 60_000);
    upload.destroy();
    await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(false);
  });

  it('are downloaded under their name', async () => {
    const { send, base, connect } = await serve();
    const socket = await connect();
    const { value: handle } = await call(socket, 'chooseSaveTarget', 'é.png');
    await call(socket, 'writeFile', handle, new Uint8Array([1, 2, 3]));
    const { body, headers } = await send(`${base}files/${handle}`);
    expect([...body]).toEqual([1, 2, 3]);
    expect(decodeURIComponent(headers['content-disposition'])).toBe("attachment; filename*=UTF-8''é.png");
  });
});
