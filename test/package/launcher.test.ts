import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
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

function simulatedRaw(): string {
  const path = join(scratchFolder(), 'drive.ubx');
  const simulate = [LAUNCHER, 'simulate', 'town', '--duration', '40', '--raw', '--stream', 'gnss', '-o', path];
  expect(spawnSync(process.execPath, simulate).status).toBe(0);
  return path;
}

/** Also gives the files of the cache, where each of the command's own that was loaded has its name. */
function runWithCache(cache: string, ...args: string[]) {
  const env = { ...process.env, NODE_COMPILE_CACHE: cache };
  const { status, stdout } = spawnSync(process.execPath, [LAUNCHER, ...args], { encoding: 'utf8', env });
  const cached = readdirSync(cache, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.cjs'));
  return { status, stdout, cached: cached.map((name) => join(cache, name)) };
}

test('solve starts without the schemas, the analysis or SQLite, each of which would delay a short log', () => {
  const { status, cached } = runWithCache(scratchFolder(), 'solve', simulatedRaw());
  const sources = cached.map((path) => readFileSync(join(LAUNCHER, '../../out/command', basename(path)), 'utf8'));
  expect([status, cached.join()]).toEqual([0, expect.stringContaining('decoding-')]);
  expect(cached.map((path) => basename(path)).join()).not.toMatch(/(schemas|analyze-drive)-/);
  expect(sources.some((source) => source.includes('require("better-sqlite3")'))).toBe(false);
});

test('the compiled code of one run serves the next, and is replaced if it is damaged', () => {
  const [cache, path] = [scratchFolder(), simulatedRaw()];
  const { stdout, cached } = runWithCache(cache, 'solve', path);
  const writtenMs = () => cached.map((file) => statSync(file).mtimeMs);
  const firstMs = writtenMs();
  expect(runWithCache(cache, 'solve', path).stdout).toBe(stdout);
  expect(writtenMs()).toEqual(firstMs);
  for (const file of cached) truncateSync(file, 100);
  expect(runWithCache(cache, 'solve', path).stdout).toBe(stdout);
  expect(cached.every((file) => statSync(file).size > 100)).toBe(true);
});

test('every package that the built command needs gives it what the source imports', async () => {
  const folder = join(LAUNCHER, '../../out/command');
  const require = createRequire(LAUNCHER);
  for (const source of readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))) {
    for (const [, local, name] of source.matchAll(/^let ([\w$]+) = require\("(?!node:)([^."][^"]*)"\)/gm)) {
      const imported = await import(name);
      for (const [, member] of source.matchAll(
        new RegExp(`(?<![\\w$."/-])${local.replace('$', '\\$')}\\.(\\w+)`, 'g'),
      )) {
        const required = member === 'default' ? require(name) : require(name)[member];
        expect(typeof required, `${member} of ${name}`).toBe(typeof imported[member]);
      }
    }
  }
});
