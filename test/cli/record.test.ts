import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { linksOf, parsePort } from '../../cli/options/port-options.ts';
import { readRecordingFile } from '../../electron/storage/recording-reader.ts';
import { azimuth, azimuthJson, COMMAND_SOURCE } from '../support/command.ts';
import { fixLine, headingLine, playedDevice } from '../support/played-device.ts';
import { findProgram } from '../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../support/recording-run.ts';
import { scratchFolder } from '../support/scratch.ts';

async function bench() {
  const folder = scratchFolder();
  const [gnss, compass] = [await playedDevice(folder, 'a'), await playedDevice(folder, 'b')];
  const db = join(folder, 'drive.azdb');
  const record = async (...args) => {
    const run = startRecord([...args, '--db', db]);
    onTestFinished(() => void run.stop('SIGKILL'));
    await run.ready();
    return run;
  };
  return { folder, gnss, compass, db, record };
}

describe.skipIf(!findProgram('socat'))('record', () => {
  test('stores every byte of two ports with both arrival times, and writes nothing to them', async () => {
    const { folder, gnss, compass, db, record } = await bench();
    const run = await record(
      '--gnss',
      `${gnss.path}:921600`,
      '--compass',
      `${compass.path}:9600`,
      '--vehicle',
      'Škoda',
    );
    const sent = [randomBytes(400_000), randomBytes(300_000)];
    await Promise.all([gnss.send(sent[0]), compass.send(sent[1])]);
    await until(() => storedRecording(db).streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0) === 700_000);
    expect(gnss.baud()).toBe(921600);
    expect(await run.stop()).toMatchObject({ status: 0, stdout: expect.stringContaining('400000 bytes') });

    const stored = storedRecording(db);
    expect(stored).toMatchObject({ state: 'closed', simulated: false, properties: { vehicle: 'Škoda' } });
    expect(stored.textOf('gnss') === sent[0].toString('latin1')).toBe(true);
    expect(stored.textOf('compass') === sent[1].toString('latin1')).toBe(true);
    const timesS = stored.streams[0].chunks.map(({ elapsedS }) => elapsedS);
    expect(timesS).toEqual(timesS.toSorted((a, b) => a - b));
    expect(Math.abs(stored.streams[0].chunks[0].wallS - Date.now() / 1000)).toBeLessThan(120);
    expect(gnss.received().length + compass.received().length).toBe(0);
    expect(readdirSync(folder).sort()).toEqual(['a', 'b', 'drive.azdb']);
  });

  test('one port named for both devices is recorded once, and a second run adds a recording', async () => {
    const { folder, gnss, db, record } = await bench();
    symlinkSync(gnss.path, join(folder, 'alias'));
    gnss.play((n) => fixLine(n) + headingLine(n));
    const first = await (await record('--gnss', gnss.path, '--compass', join(folder, 'alias'), '--duration', '1'))
      .ended;
    expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('named for both devices') });
    expect(storedRecording(db).streams.map(({ role }) => role)).toEqual(['both']);
    await (await record('--compass', gnss.path, '--heading-field', '2', '--duration', '0.2')).ended;
    expect(storedRecording(db).streams[0].options.headingField).toBe(1);
    expect(readRecordingFile(db, ({ recordings }) => recordings.map(({ state }) => state))).toEqual([
      'closed',
      'closed',
    ]);
  });

  test('an unplugged device is reopened, its gap is logged, and the other goes on', async () => {
    const { folder, gnss, compass, db, record } = await bench();
    const run = await record('--gnss', `${gnss.path}:9600`, '--compass', `${compass.path}:9600`);
    gnss.play(fixLine);
    compass.play(headingLine);
    await run.says('(receiver): reading NMEA');
    await gnss.unplug();
    await run.says('The device has gone');
    (await playedDevice(folder, 'a')).play((n) => fixLine(n + 600));
    await until(() => storedRecording(db).textOf('gnss').includes('GNRMC,1201'));
    compass.pause();
    await until(() => storedRecording(db).textOf('compass') === compass.sent);
    await run.stop('SIGTERM');

    const stored = storedRecording(db);
    const [gap] = stored.eventsOf('gap').filter(({ stream }) => stream === 0);
    const resumed = stored.streams[0].chunks.findLast(({ afterBreak }) => afterBreak);
    expect(gap).toMatchObject({ text: 'unplugged', endS: resumed.elapsedS });
    expect(gap.startS).toBeLessThan(gap.endS);
    expect(stored.eventsOf('reconnect')).toHaveLength(1);
  });

  test('a process that was held up loses no byte, calls no port silent, and logs the time as a gap', async () => {
    const { gnss, db, record } = await bench();
    const run = await record('--gnss', `${gnss.path}:9600`);
    gnss.play(fixLine, 100);
    await run.says('reading NMEA');
    run.child.kill('SIGSTOP');
    const sentBefore = gnss.sent.length;
    await until(() => gnss.sent.length > sentBefore + 30 * fixLine(0).length);
    run.child.kill('SIGCONT');
    gnss.pause();
    await until(() => storedRecording(db).textOf('gnss') === gnss.sent);
    const { stderr } = await run.stop();
    expect(stderr).toMatch(/held the recorder up for \d+ s/);
    expect(stderr).not.toContain('stopped sending');
    const { events } = storedRecording(db);
    expect(events).toMatchObject(events.map(() => ({ kind: 'gap', stream: null, text: 'stalled' })));
    expect(events.filter(({ startS, endS }) => endS - startS > 2.5)).not.toEqual([]);
  });

  test('a missing, a busy and a false port each get their own advice, and leave no file', async () => {
    const { folder, gnss, record } = await bench();
    await record('--gnss', gnss.path);
    writeFileSync(join(folder, 'log'), 'text');
    const other = join(folder, 'other.azdb');
    for (const [port, advice] of [
      [join(folder, 'busy-cable'), 'does not exist'],
      [gnss.path, 'in use by another program'],
      [join(folder, 'log'), 'is not a serial port'],
      ['tcp://localhost', 'tcp://host:port'],
    ]) {
      const run = azimuth('record', '--gnss', port, '--db', other);
      expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(advice) });
      expect(run.stderr).toContain(port);
    }
    expect(existsSync(other)).toBe(false);
  });

  test('a forbidden port names the group to join', async () => {
    const { gnss, db } = await bench();
    spawnSync('chmod', ['000', gnss.path]);
    // Root may open anything unless it gives that right up.
    const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
    const [program, ...args] = [...asUser, process.execPath, COMMAND_SOURCE, 'record', '--gnss', gnss.path, '--db', db];
    expect(spawnSync(program, [...args, '--duration', '0.1']).stderr.toString()).toContain('dialout or uucp');
  });

  test('a file in use by another recorder, or a foreign one, is refused', async () => {
    const { folder, gnss, compass, db, record } = await bench();
    const run = await record('--gnss', `${gnss.path}:9600`);
    gnss.play(fixLine);
    expect(azimuth('record', '--compass', compass.path, '--db', db).stderr).toContain('another program is using it');
    await until(() => gnss.sent);
    gnss.pause();
    await until(() => storedRecording(db).textOf('gnss') === gnss.sent);
    await run.stop('SIGKILL');
    expect(storedRecording(db)).toMatchObject({ id: 1, state: 'open' });

    const notes = join(folder, 'notes.txt');
    writeFileSync(notes, 'mine');
    expect(azimuth('record', '--gnss', gnss.path, '--db', notes).stderr).toContain(`${notes} is not an Azimuth`);
    expect(readFileSync(notes, 'utf8')).toBe('mine');

    const next = azimuth('record', '--compass', compass.path, '--db', db, '--duration', '0.1');
    expect(next).toMatchObject({ status: 0, stderr: expect.stringContaining('has been recovered') });
  });
});

test('record with no port says what to give', () => {
  expect(azimuth('record', '--db', 'x.azdb')).toMatchObject({ status: 1, stderr: expect.stringContaining('--gnss') });
});

test('a baud rate is told from the other colons in a port', () => {
  const byPath = '/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0';
  expect(['COM3:4800', byPath, `${byPath}:9600`, 'tcp://mux:10110'].map(parsePort)).toEqual([
    { port: 'COM3', baud: 4800 },
    { port: byPath },
    { port: byPath, baud: 9600 },
    { port: 'tcp://mux:10110' },
  ]);
  expect(() => parsePort('COM3:0')).toThrow('baud rate');
});

test('a port takes a name, and settings of its own', () => {
  expect(parsePort('rear=COM4:9600,poll=gy26,heading-field=2')).toEqual({
    name: 'rear',
    port: 'COM4',
    baud: 9600,
    poll: 'gy26',
    headingField: 1,
  });
  expect(parsePort('/dev/a=b')).toEqual({ port: '/dev/a=b' });
  expect(() => parsePort('COM4,poll=often')).toThrow('gy26 or hmr3000');
  expect(() => linksOf({ compass: ['a=COM1', 'a=COM2'].map(parsePort) })).toThrow('Two ports are called a');
  expect(() => linksOf({ compass: ['COM1', 'COM2'].map(parsePort), poll: 'gy26' })).toThrow('say which');
});

test('ports prints a list, also when there is none', () => {
  expect(azimuth('ports')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(Port +Maker|No serial ports)/),
  });
  expect(azimuthJson('ports')).toBeInstanceOf(Array);
});
