import { mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { packBatch } from '../../../electron/storage/batch.ts';
import { RecordingReader, readRecordingFile } from '../../../electron/storage/recording-reader.ts';
import { changeRecordingFile, RecordingWriter } from '../../../electron/storage/recording-writer.ts';
import { scratchFolder } from '../../support/scratch.ts';

const NEW = { startUtcS: 1_700_000_000, state: 'closed', simulated: false, properties: { name: 'Straße =1' } } as const;
const PORT = { kind: 'port', name: 'COM3', role: 'gnss', options: { baud: 9600, protocol: 'auto' } } as const;

function chunk(stream, elapsedS, text, afterBreak = false) {
  return { stream, bytes: new TextEncoder().encode(text), elapsedS, wallS: elapsedS + 5, afterBreak };
}

function store(path, chunks, perBatch = 3) {
  changeRecordingFile(path, (writer) => {
    const id = writer.addRecording(NEW);
    for (const stream of [0, 1]) {
      writer.putStream(id, stream, PORT);
      const own = chunks.filter((each) => each.stream === stream);
      for (let i = 0; i < own.length; i += perBatch)
        writer.appendBatch(id, stream, packBatch(own.slice(i, i + perBatch)));
    }
  });
  return path;
}

const readChunks = (path, selection?) =>
  readRecordingFile(path, (reader) => [...reader.chunks(reader.recordings.at(-1), selection)]);
const manyChunks = () => Array.from({ length: 3000 }, (_, i) => chunk(i % 2, i / 10, `line ${i} `.repeat(9)));

test('chunks come back as they arrived, across streams and from any time on', () => {
  const folder = scratchFolder();
  const arrival = fc.tuple(fc.nat(1), fc.string({ minLength: 1 }), fc.boolean());
  fc.assert(
    fc.property(fc.array(arrival), fc.integer({ min: 1, max: 5 }), fc.nat(12), (arrivals, perBatch, fromS) => {
      const chunks = arrivals.map(([stream, text, afterBreak], i) => chunk(stream, i, text, afterBreak));
      const path = store(join(folder, 'a.azdb'), chunks, perBatch);
      expect(readChunks(path)).toEqual(chunks);
      expect(readChunks(path, { fromS })).toEqual(chunks.slice(fromS));
    }),
    { numRuns: 25 },
  );
});

test('a finished file is one SQLite file in WAL mode, and reading leaves it so', () => {
  const folder = scratchFolder();
  const path = store(join(folder, 'a.azdb'), manyChunks());
  const before = readFileSync(path);
  expect(readChunks(path)).toEqual(manyChunks());
  expect(readdirSync(folder)).toEqual(['a.azdb']);
  expect(readFileSync(path).equals(before)).toBe(true);
  const database = new Database(path);
  expect(database.pragma('journal_mode', { simple: true })).toBe('wal');
  expect(database.prepare('SELECT version FROM migrations').pluck().all()).toEqual([1]);
  database.close();
});

test('an imported file comes back byte for byte, and a cancelled one leaves nothing', () => {
  const path = join(scratchFolder(), 'a.azdb');
  const bytes = Buffer.alloc(2_500_000, 'abcdefg');
  changeRecordingFile(path, (writer) =>
    writer.addFile(writer.addRecording(NEW), { name: 'a.csv', options: {} }, [bytes]),
  );
  function* cancelled() {
    yield bytes;
    throw new Error('cancelled');
  }
  expect(() => changeRecordingFile(path, (w) => w.addFile(1, { name: 'b', options: {} }, cancelled()))).toThrow(
    'cancel',
  );
  const [recording] = readRecordingFile(path, (reader) => reader.recordings);
  expect(recording).toMatchObject({ ...NEW, streams: [{ kind: 'file', name: 'a.csv', sizeBytes: 2_500_000 }] });
  expect(Buffer.concat(readChunks(path).map((piece) => piece.bytes)).equals(bytes)).toBe(true);
});

test('a copy made while the file is being written holds what is still in the log', async () => {
  const folder = scratchFolder();
  const writer = new RecordingWriter(join(folder, 'a.azdb'));
  writer.putStream(writer.addRecording(NEW), 0, PORT);
  writer.appendBatch(1, 0, packBatch([chunk(0, 1, 'kept')]));
  symlinkSync(writer.path, join(folder, 'link'));
  const reader = new RecordingReader(join(folder, 'link'));
  await reader.copyTo(join(folder, 'copy.azdb'));
  reader.close();
  writer.close();
  expect(readChunks(join(folder, 'copy.azdb'))).toEqual([chunk(0, 1, 'kept')]);
});

describe('a file that is not a sound recording is refused by name and left untouched', () => {
  const sql = (path, script) => new Database(path).exec(script).close();
  const overwrite = (path, change) => {
    const bytes = readFileSync(store(path, manyChunks()));
    change(bytes);
    writeFileSync(path, bytes);
  };
  test.each([
    ['text', (path) => writeFileSync(path, 'my notes'), 'is not an Azimuth'],
    ['foreign', (path) => sql(path, 'PRAGMA journal_mode = WAL; CREATE TABLE t (x)'), 'is not an Azimuth'],
    ['newer', (path) => sql(store(path, []), 'PRAGMA user_version = 2'), 'is from a newer version'],
    ['cut off', (path) => truncateSync(store(path, manyChunks()), 100_000), 'is damaged'],
    ['cut off in the header', (path) => truncateSync(store(path, []), 50), 'is damaged'],
    ['overwritten', (path) => overwrite(path, (bytes) => bytes.fill(7, 80_000, 120_000)), 'is damaged'],
    ['one bit flipped', (path) => overwrite(path, (bytes) => bytes[bytes.indexOf('line 1500')]++), 'is damaged'],
    ['a batch missing', (path) => sql(store(path, manyChunks()), 'DELETE FROM batches WHERE id = 9'), 'is damaged'],
    ['a table missing', (path) => sql(store(path, []), 'DROP TABLE events'), 'is damaged'],
  ])('%s', (_, make, words) => {
    const folder = scratchFolder();
    const path = join(folder, 'a.azdb');
    make(path);
    const before = readFileSync(path);
    expect(() => readRecordingFile(path, (reader) => reader.verify())).toThrow(`${path} ${words}`);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(['a.azdb']);
  });
});

test('a missing folder and a folder in place of the file each get their own message', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'inner'));
  expect(() => new RecordingWriter(join(folder, 'none', 'a.azdb'))).toThrow('its folder does not exist');
  expect(() => new RecordingWriter(join(folder, 'inner'))).toThrow('is a folder');
});

test('a Node that is too old for SQLite gets a message instead of a crash', () => {
  const versions = vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, node: '22.9.0' });
  onTestFinished(() => versions.mockRestore());
  expect(() => new RecordingReader('a.azdb')).toThrow('needs Node 22.12 or later, and this is 22.9.0');
});
