import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decode } from '../../electron/library.ts';
import { copySafely } from '../../electron/storage/salvage/safe-copy.ts';
import { allCompasses } from '../../shared/model/drive.ts';
import { azimuth } from '../support/command.ts';
import { fixLine, headingLine, playedDevice } from '../support/played-device.ts';
import { findProgram } from '../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../support/recording-run.ts';
import { scratchFolder } from '../support/scratch.ts';

async function recording(args = [], env = {}) {
  const folder = scratchFolder();
  const gnss = await playedDevice(folder, 'gnss');
  const db = join(folder, 'drives', 'drive.azdb');
  mkdirSync(dirname(db));
  const run = startRecord(['--gnss', `${gnss.path}:9600`, ...args, '--db', db], env);
  onTestFinished(() => void run.stop('SIGKILL'));
  await run.ready();
  gnss.play(fixLine, 100);
  await until(() => storedRecording(db).textOf('gnss'));
  /** Stops once all that was sent has been stored in `path`. */
  const finish = async (path = db, signal?) => {
    gnss.pause();
    await until(() => storedRecording(path).textOf('gnss') === gnss.sent);
    return run.stop(signal);
  };
  return { folder, gnss, db, run, finish };
}

describe.skipIf(!findProgram('socat'))('while recording', () => {
  test.each([
    ['the file is deleted', (db) => rmSync(db)],
    ['its folder is deleted', (db) => rmSync(dirname(db), { recursive: true })],
    ['it is moved', (db) => renameSync(db, `${db}.moved`)],
    ['its -wal is deleted', (db) => rmSync(`${db}-wal`)],
  ])('%s, and every byte is rescued', async (_, accident) => {
    const { gnss, db, run, finish } = await recording();
    accident(db);
    await run.says('All of the drive has been rescued');
    await sleep(300);
    expect(await finish()).toMatchObject({ status: 0, stdout: expect.stringContaining(db) });
    const stored = storedRecording(db);
    expect([stored.state, stored.textOf('gnss')]).toEqual(['closed', gnss.sent]);
  });

  test('it is replaced just before the stop, and the rescue takes another name', async () => {
    const { gnss, db, run } = await recording();
    gnss.pause();
    await until(() => storedRecording(db).textOf('gnss') === gnss.sent);
    rmSync(db);
    writeFileSync(db, 'mine');
    const rescued = join(dirname(db), 'drive-rescued.azdb');
    expect(await run.stop()).toMatchObject({ status: 0, stdout: expect.stringContaining(rescued) });
    expect([readFileSync(db, 'utf8'), storedRecording(rescued).textOf('gnss')]).toEqual(['mine', gnss.sent]);
  });

  test('the data reach the file itself as it goes, and a copy without the -wal says what it may lack', async () => {
    const { folder, gnss, db, run } = await recording();
    const early = gnss.sent;
    // SQLite by itself would wait for a thousand pages, which take half a minute at this rate.
    await until(() => readFileSync(db).includes(early.slice(0, 30)));
    expect(storedRecording(db).streams[0].chunks.length).toBeLessThan(200);
    await run.stop('SIGKILL');
    const alone = join(folder, 'alone.azdb');
    copyFileSync(db, alone);
    const { status, stdout, stderr } = azimuth('export', alone, '--format', 'raw');
    expect([status, stdout.startsWith(early), gnss.sent.startsWith(stdout)]).toEqual([0, true, true]);
    expect(stderr).toMatch(/warning: .*(end may be missing)/i);
  });

  test('a safe copy holds all so far as a finished file, and replaces only an earlier copy', async () => {
    const { folder, gnss, db, finish } = await recording();
    const [copy, other] = ['copy.azdb', 'other.azdb'].map((name) => join(folder, name));
    await copySafely(db, copy);
    await sleep(300);
    const stored = storedRecording(db).textOf('gnss');
    expect(azimuth('copy', db, '-o', copy)).toMatchObject({ status: 0, stderr: '' });
    const copied = storedRecording(copy);
    expect([copied.state, existsSync(`${copy}-wal`)]).toEqual(['recovered', false]);
    expect([copied.textOf('gnss').startsWith(stored), gnss.sent.startsWith(copied.textOf('gnss'))]).toEqual([
      true,
      true,
    ]);
    copyFileSync(join(import.meta.dirname, '../electron/storage/format-1.azdb'), other);
    await expect(copySafely(db, other)).rejects.toThrow('is another recording');
    expect((await finish()).status).toBe(0);
  });

  test.skipIf(process.platform !== 'linux')('sleep is blocked, until even a killed recorder has gone', async () => {
    const tools = scratchFolder();
    const log = join(tools, 'log');
    writeFileSync(join(tools, 'systemd-inhibit'), `#!/bin/sh\necho "$1" > ${log}\ncat\necho released >> ${log}\n`);
    chmodSync(join(tools, 'systemd-inhibit'), 0o755);
    const { run } = await recording([], { PATH: `${tools}:${process.env.PATH}` });
    await until(() => existsSync(log) && readFileSync(log, 'utf8') === '--what=idle:sleep:handle-lid-switch\n');
    await run.stop('SIGKILL');
    await until(() => readFileSync(log, 'utf8').endsWith('released\n'));
  });

  test('any number of ports become sources of their own, also with one name for two ports', async () => {
    const places = [0, 1, 2].map(() => scratchFolder());
    const compasses = await Promise.all(places.map((folder) => playedDevice(folder, 'tty')));
    const [front, second, third] = compasses.map(({ path }) => path);
    const flags = ['--compass', `front=${front}:9600`, '--compass', `${second}:9600`, '--port', `${third}:9600`];
    const { db, finish } = await recording(flags);
    for (const [i, compass] of compasses.entries()) compass.play(() => headingLine(10 * i));
    await until(
      () => storedRecording(db).streams.filter(({ role, chunks }) => role === 'compass' && chunks.length > 5)[2],
    );
    await finish();
    const headings = allCompasses(await decode(db)).map(({ source, samples }) => [
      source.name,
      [...new Set(samples.headingDeg)],
    ]);
    expect(Object.fromEntries(headings)).toEqual({
      'HCHDM (front)': [80],
      [`HCHDM (${second})`]: [81],
      [`HCHDM (${third})`]: [82],
    });
    expect(azimuth('export', db, '--format', 'raw', '--stream', 'front').stdout).toMatch(
      /^(\$HCHDM,80\.0,M\*..\r\n)+$/,
    );
  });
});
