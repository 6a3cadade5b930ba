import { randomBytes } from 'node:crypto';
import { chmodSync, copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { LinkMonitor } from '../../../electron/links/link-monitor.ts';
import { Recorder } from '../../../electron/recorder/recorder.ts';
import { RecordingQueue } from '../../../electron/recorder/recording-queue.ts';
import { readRecordingFile } from '../../../electron/storage/recording-reader.ts';
import { changeRecordingFile } from '../../../electron/storage/recording-writer.ts';
import { storedRecording, until } from '../../support/recording-run.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { smallDisk } from '../../support/small-disk.ts';

const PORT = { kind: 'port', name: 'COM3', role: 'gnss', options: { baud: 9600, protocol: 'auto' } };

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function startRecorder(folder) {
  const path = join(folder, 'drive.azdb');
  const channel = { port: PORT.name, monitor: new LinkMonitor({}, 0), definition: () => PORT };
  const recorder = new Recorder({ path, startS: 0, simulated: false, properties: {} });
  recorder.begin({ channels: [channel] });
  const sent = [];
  const send = (length) => {
    sent.push(randomBytes(length));
    recorder.chunk(channel, { bytes: sent.at(-1), hostS: sent.length, wallS: sent.length }, false);
  };
  const isAllSent = (...paths) =>
    Buffer.concat(paths.map((each) => storedRecording(each).streams[0].bytes)).equals(Buffer.concat(sent));
  return { path, recorder, send, isAllSent };
}

/** A recorder with room for about half a megabyte: a real small disk, or else SQLite's own limit on the file. */
function crampedRecorder() {
  const disk = smallDisk('8m');
  const ballast = disk && join(disk.folder, 'ballast');
  if (ballast) writeFileSync(ballast, Buffer.alloc(7_500_000));
  const run = startRecorder(disk?.folder ?? scratchFolder());
  const limitPages = (pages) => run.recorder.log.writer.database.pragma(`max_page_count = ${pages}`);
  if (!disk) limitPages(120);
  const fill = () =>
    until(() => {
      run.send(10_000);
      return run.recorder.status().disk.state === 'failing';
    });
  return { ...run, isReal: Boolean(disk), fill, free: () => (ballast ? rmSync(ballast) : limitPages(1e6)) };
}

test('a chunk is committed within 250 ms, and sent to the disk within a second', async () => {
  const handle = await open(import.meta.filename);
  const datasync = vi.spyOn(Object.getPrototypeOf(handle), 'datasync');
  await handle.close();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { path, recorder, send, isAllSent } = startRecorder(scratchFolder());
  send(100);
  vi.advanceTimersByTime(250);
  expect(isAllSent(path)).toBe(true);
  vi.advanceTimersByTime(500);
  await until(() => datasync.mock.calls.length > 0);
  await recorder.finish();
});

test('a full disk warns ahead, harms nothing, and loses nothing if space is freed', async () => {
  const { path, recorder, send, isAllSent, isReal, fill, free } = crampedRecorder();
  if (isReal)
    expect(recorder.status().disk).toMatchObject({ state: 'low', message: expect.stringContaining('MB are free') });
  send(1000);
  await until(() => isAllSent(path));
  await fill();
  expect(recorder.status().disk.message).toContain('the disk is full');
  readRecordingFile(path, (reader) => reader.verify());
  free();
  await until(() => recorder.status().disk.state !== 'failing');
  expect(await recorder.finish()).toBeNull();
  expect(isAllSent(path)).toBe(true);
  expect(storedRecording(path).state).toBe('closed');
});

test('a recording that ends on a full disk puts the rest in another file, and names it', async () => {
  const { path, recorder, isAllSent, fill } = crampedRecorder();
  await fill();
  const [, rest] = /The rest is in (\S+):/.exec(await recorder.finish());
  onTestFinished(() => rmSync(dirname(rest), { recursive: true }));
  readRecordingFile(path, (reader) => reader.verify());
  expect(isAllSent(path, rest)).toBe(true);
});

test('what waits for the disk is bounded, and what is dropped is logged as lost', () => {
  const queue = new RecordingQueue(5000);
  const path = join(scratchFolder(), 'drive.azdb');
  const add = (elapsedS) => {
    queue.addChunk(PORT.name, { bytes: new Uint8Array(2000), elapsedS, wallS: 0, afterBreak: false });
    queue.seal();
  };
  changeRecordingFile(path, (writer) => {
    const id = writer.addRecording({ startUtcS: 0, state: 'open', simulated: false, properties: {} });
    const drain = () => {
      for (const write of queue.writes.splice(0)) write.apply(writer, id);
      queue.seal();
    };
    queue.define(PORT);
    [1, 2, 3, 4].forEach(add);
    drain();
    add(5);
    drain();
  });
  const { streams, events } = storedRecording(path);
  expect(streams[0].chunks.map(({ elapsedS, afterBreak }) => [elapsedS, afterBreak])).toEqual([
    [1, false],
    [2, false],
    [5, true],
  ]);
  expect(events).toMatchObject([{ kind: 'lost', startS: 3, endS: 5 }]);
});

test('a finished and a killed recording are both read from a read-only folder', async () => {
  const { path, recorder, send, isAllSent } = startRecorder(scratchFolder());
  const disk = smallDisk('8m');
  const folder = disk?.folder ?? scratchFolder();
  send(5000);
  await until(() => isAllSent(path));
  for (const suffix of ['', '-wal']) copyFileSync(path + suffix, join(folder, `killed.azdb${suffix}`));
  await recorder.finish();
  copyFileSync(path, join(folder, 'finished.azdb'));
  if (disk) disk.makeReadOnly();
  else chmodSync(folder, 0o555);
  const whole = ['killed', 'finished'].map((name) => isAllSent(join(folder, `${name}.azdb`)));
  if (!disk) chmodSync(folder, 0o755);
  expect(whole).toEqual([true, true]);
  if (disk) expect(readdirSync(folder)).toHaveLength(3);
});

test('renaming a recording while it runs costs no byte', async () => {
  const { path, recorder, send, isAllSent } = startRecorder(scratchFolder());
  send(100);
  await until(() => isAllSent(path));
  changeRecordingFile(path, (writer) => writer.setProperties(1, { name: 'Second run' }));
  send(100);
  await recorder.finish();
  expect(isAllSent(path)).toBe(true);
  expect(storedRecording(path).properties.name).toBe('Second run');
});
