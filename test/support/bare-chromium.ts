import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findChromium, OFFLINE_FLAGS } from './serve.ts';

/** A page without Playwright, which copies every WebSocket message to itself and so takes seconds over a long drive. */
export async function openBarePage(url: string) {
  const profile = mkdtempSync(join(tmpdir(), 'azimuth-chromium-'));
  const flags = ['--headless', '--no-sandbox', '--remote-debugging-port=0', `--user-data-dir=${profile}`];
  const chromium = spawn(findChromium(), [...flags, ...OFFLINE_FLAGS], { stdio: ['ignore', 'ignore', 'pipe'] });
  let address: string;
  for await (const line of createInterface(chromium.stderr)) {
    address = /ws:\S+/.exec(line)?.[0];
    if (address) break;
  }
  chromium.stderr.resume();
  const socket = new WebSocket(address);
  await once(socket, 'open');
  const waiting = new Map();
  socket.onmessage = ({ data }) => {
    const { id, result, error } = JSON.parse(data);
    waiting.get(id)?.(error ? Promise.reject(new Error(error.message)) : result);
  };
  const send = (method: string, params = {}, sessionId?: string) =>
    new Promise((resolve) => {
      waiting.set(waiting.size, resolve);
      socket.send(JSON.stringify({ id: waiting.size - 1, method, params, sessionId }));
    });
  const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  const viewport = { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false };
  await send('Emulation.setDeviceMetricsOverride', viewport, sessionId);
  await send('Page.navigate', { url }, sessionId);
  return {
    async evaluate(work: (argument) => unknown, argument) {
      const call = { expression: `(${work})(${JSON.stringify(argument)})`, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await send('Runtime.evaluate', call, sessionId);
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
    async close() {
      await Promise.all([once(chromium, 'exit'), send('Browser.close')]);
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
