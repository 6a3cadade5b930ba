import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { decodeMessage, encodeMessage } from '../../shared/contract/wire.ts';
import { findProgram } from '../support/prerequisites.ts';
import { plugIn } from '../support/pseudo-terminal.ts';
import { startServe } from '../support/serve.ts';

const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const require = createRequire(import.meta.url);
const fromBuilder = createRequire(require.resolve('app-builder-lib'));

/** A stand-in for the Electron binary that holds only its fuses: a marker, a version, a count, and each one set. */
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const STAND_IN = `${FUSE_MARKER}\x01\x08${'10110001'}`;

describe.skipIf(process.platform !== 'linux' || !findProgram('socat'))(
  'what electron-builder packs',
  { tags: 'long' },
  () => {
    let folder: string;
    let packed: string;
    let app: string;
    const azimuth = (...args: string[]) =>
      execFileSync(process.execPath, [join(app, 'out/main/cli.js'), ...args], { cwd: folder, stdio: 'pipe' });

    beforeAll(() => {
      folder = mkdtempSync(join(tmpdir(), 'azimuth-package-'));
      mkdirSync(join(folder, 'electron/resources'), { recursive: true });
      writeFileSync(join(folder, 'electron/electron'), STAND_IN);
      const settings = [`-c.electronDist=${folder}/electron`, `-c.directories.output=${folder}/release`];
      execFileSync(process.execPath, [require.resolve('electron-builder/cli.js'), '--linux', '--dir', ...settings], {
        cwd: PACKAGE_FOLDER,
      });
      const unpacked = readdirSync(join(folder, 'release')).find((name) => name.endsWith('-unpacked')) as string;
      packed = join(folder, 'release', unpacked);
      app = join(folder, 'app');
      fromBuilder('@electron/asar').extractAll(join(packed, 'resources/app.asar'), app);
    }, 600_000);

    afterAll(() => rmSync(folder, { recursive: true, force: true }));

    test('has its fuses set', () => {
      const fuses = readFileSync(join(packed, 'azimuth-workstation'), 'latin1').slice(-8);
      // Run as Node, cookie encryption, NODE_OPTIONS, --inspect, integrity, only from the archive, snapshot, file: privileges.
      expect(fuses).toBe('00001100');
    });

    test('holds the app and its native modules unpacked, and no source, tools or Node', () => {
      const files = readdirSync(app, { recursive: true, encoding: 'utf8' });
      const natives = files.filter((path) => path.endsWith('.node'));
      expect(readdirSync(app).sort()).toEqual(['LICENSE', 'build', 'node_modules', 'out', 'package.json']);
      expect(files).toEqual(
        expect.arrayContaining(['out/main/shell.js', 'out/preload/preload.cjs', 'out/renderer/index.html']),
      );
      expect(files.filter((path) => /node_modules\/(node|electron|vite|preact)$|\.(ts|map|c|cpp)$/.test(path))).toEqual(
        [],
      );
      expect(natives).toEqual(
        expect.arrayContaining([expect.stringMatching(/better-sqlite3/), expect.stringMatching(/serialport/)]),
      );
      expect(natives.filter((path) => /darwin|win32|android/.test(path))).toEqual([]);
      expect(natives.filter((path) => !existsSync(join(packed, 'resources/app.asar.unpacked', path)))).toEqual([]);
    });

    test('records from a pseudo-terminal, away from the source tree', async () => {
      const port = await plugIn(join(folder, 'port'));
      const args = ['record', '--compass', `${port.path}:9600`, '--db', 'drive.azdb', '--duration', '3'];
      const recorder = spawn(process.execPath, [join(app, 'out/main/cli.js'), ...args], { cwd: folder });
      const sender = setInterval(() => port.send('$HCHDT,86.2,T*15\r\n'), 20);
      const [code] = await once(recorder, 'exit');
      clearInterval(sender);
      await port.unplug();
      expect(code).toBe(0);
      expect(azimuth('export', 'drive.azdb', '--format', 'raw', '--stream', 'compass').toString()).toContain(
        '$HCHDT,86.2,T*15\r\n'.repeat(3),
      );
    });

    test('opens a recording in its worker', async () => {
      const dataFolder = join(folder, 'data');
      mkdirSync(join(dataFolder, 'recordings'), { recursive: true });
      azimuth('simulate', 'town', '--duration', '60', '--gnss-rate', '5', '-o', 'data/recordings/town.azdb');
      const server = await startServe(dataFolder, join(app, 'out/main/cli.js'));
      onTestFinished(async () => void (await server.stop()));
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}socket`, { origin: new URL(server.url).origin });
      await once(socket, 'open');
      socket.send(encodeMessage({ id: 1, name: 'openRecording', args: ['job', 'town', null] }));
      let reply: unknown;
      socket.on('message', (bytes) => (reply ??= decodeMessage(bytes).reply));
      await expect
        .poll(() => reply, { timeout: 60_000 })
        .toMatchObject({ value: { drive: { tracks: { receiver: { length: 300 } } } } });
    });

    test('writes a report with its fonts', () => {
      azimuth('simulate', 'town', '-o', 'town.nmea');
      azimuth('report', 'town.nmea', '-o', 'town.pdf');
      expect(readFileSync(join(folder, 'town.pdf'), 'latin1')).toContain('DejaVuSans');
    });
  },
);
