import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

const LAUNCHER = fileURLToPath(new URL('../../bin/azimuth.js', import.meta.url));
/** Makes this Node pass for an old one elsewhere, so that the launcher starts the bundled one. */
const AS_NODE_20 = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'20.0.0'});process.execPath='old'`;
const launch = (...args: string[]) => ['--import', AS_NODE_20, LAUNCHER, ...args];

test('under an old Node the command uses SQLite, and passes its output and exit code on', () => {
  const path = join(scratchFolder(), 'drive.azdb');
  expect(spawnSync(process.execPath, launch('simulate', 'town', '--duration', '20', '-o', path)).status).toBe(0);
  const { status, stderr } = spawnSync(process.execPath, launch('analyze', path), { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no movement/)]);
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM', 'SIGKILL'] as const)(
  '%s to the launcher stops the command that it started',
  async (signal) => {
    const launcher = spawn(process.execPath, launch('serve', '--data', scratchFolder()));
    const [url] = await once(createInterface(launcher.stdout), 'line');
    expect((await fetch(url)).status).toBe(200);
    launcher.kill(signal);
    // The pipes close only when the command has ended too.
    expect(await once(launcher, 'close')).toEqual(signal === 'SIGKILL' ? [null, signal] : [0, null]);
    await expect(fetch(url)).rejects.toThrow();
  },
);

test('solve starts without the schemas, the analysis or SQLite, each of which would delay a short log', () => {
  const path = join(scratchFolder(), 'drive.ubx');
  const simulate = [LAUNCHER, 'simulate', 'town', '--duration', '40', '--raw', '--stream', 'gnss', '-o', path];
  expect(spawnSync(process.execPath, simulate).status).toBe(0);
  const tellLoads = `data:text/javascript,import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (console.error(url), next(url, context)) })`;
  const { status, stderr } = spawnSync(process.execPath, ['--import', tellLoads, LAUNCHER, 'solve', path], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining('/decoding-')]);
  expect(stderr).not.toMatch(/\/(schemas|analyze-drive)-|better-sqlite3/);
});
