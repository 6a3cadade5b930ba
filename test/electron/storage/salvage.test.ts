import { copyFileSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rawBytes, rawWarnings } from '../../../electron/export/raw-bytes.ts';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { prepareToAppend } from '../../../electron/recorder/recovery.ts';
import { packBatch } from '../../../electron/storage/batch.ts';
import { changeRecordingFile, RecordingWriter } from '../../../electron/storage/recording-writer.ts';
import { readSound, soundChunks } from '../../../electron/storage/salvage/sound-recordings.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { flipBit, readAllChunks } from '../../support/damaged-recording.ts';
import { fixLine, headingLine } from '../../support/played-device.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PAGE = 4096;
const NEW = { startUtcS: 1_710_504_000, state: 'closed', simulated: false, properties: { name: 'Drive' } };
const EPOCHS = 200;
/** Every fortieth batch of the receiver spills into overflow pages. */
const sent = (stream, n) => (stream ? headingLine(n) : fixLine(n).padEnd(n % 40 === 7 ? 9000 : 0, '\n'));
const SENT = Array.from({ length: 2 * EPOCHS }, (_, i) => `1 ${i % 2} ${(i >> 1) / 10} ${sent(i % 2, i >> 1)}`);

function record(writer, state = 'closed') {
  writer.addRecording({ ...NEW, state });
  for (const [stream, role] of ['gnss', 'compass'].entries())
    writer.putStream(1, stream, {
      kind: 'port',
      name: `COM${stream}`,
      role,
      options: { baud: 9600, protocol: 'auto' },
    });
  for (let n = 0; n < EPOCHS; n++) {
    writer.transaction(() => {
      for (const stream of [0, 1]) {
        const chunk = { bytes: Buffer.from(sent(stream, n)), elapsedS: n / 10, wallS: NEW.startUtcS + n / 10 };
        writer.appendBatch(1, stream, packBatch([chunk]));
      }
    });
  }
}

/** Each call gives a fresh copy of one recording, which is finished, or else all in its -wal as after a kill. */
function copier(killed = false) {
  const folder = scratchFolder();
  const writer = new RecordingWriter(join(folder, 'original.azdb'));
  writer.database.exec('PRAGMA synchronous = OFF; PRAGMA wal_autocheckpoint = 0');
  record(writer, killed ? 'open' : 'closed');
  if (!killed) writer.close();
  const files = (killed ? ['', '-wal'] : ['']).map((suffix) => [suffix, readFileSync(writer.path + suffix)]);
  if (killed) writer.close();
  let copies = 0;
  const copy = () => {
    const path = join(folder, `${copies++}.azdb`);
    for (const [suffix, bytes] of files) writeFileSync(path + suffix, bytes);
    return path;
  };
  return { copy, bytes: files.at(-1)[1] };
}

/** Checks that nothing is wrong, out of order, lost in silence or changed on disk. Gives how many chunks are lost. */
function countLost(path, damagedFile = path) {
  const before = readFileSync(damagedFile);
  const { lines, salvaged } = readAllChunks(path);
  const given = new Set(lines);
  expect(lines).toEqual(SENT.filter((line) => given.has(line)));
  expect(salvaged || lines.length === SENT.length).toBe(true);
  expect(readFileSync(damagedFile).equals(before)).toBe(true);
  return SENT.length - lines.length;
}

const anyOf = (count) => fc.noBias(fc.nat(count - 1));

describe('a flipped bit costs at most the batch that it is in', () => {
  test.each([
    ['anywhere', (size) => anyOf(8 * size)],
    ['in the header', () => anyOf(800)],
    ['in the schema', () => anyOf(8 * 1500).map((bit) => 8 * PAGE - 1 - bit)],
    ['in the head of a page', (size) => fc.tuple(anyOf(size / PAGE), anyOf(160)).map(([n, bit]) => 8 * PAGE * n + bit)],
    ['in the root of a table', () => fc.tuple(anyOf(10), anyOf(400)).map(([n, bit]) => 8 * PAGE * (n + 2) - 1 - bit)],
  ])('%s', (_, bits) => {
    const { copy, bytes } = copier();
    const property = fc.property(bits(bytes.length), (bit) => {
      const path = copy();
      flipBit(path, bit);
      expect(countLost(path)).toBeLessThanOrEqual(1);
    });
    fc.assert(property, { numRuns: 25, endOnFailure: true });
  });

  test('in the -wal file, where SQLite alone would drop all that follows', () => {
    const { copy, bytes } = copier(true);
    const property = fc.property(fc.oneof(anyOf(256), anyOf(8 * (bytes.length - 5 * PAGE))), (bit) => {
      const path = copy();
      flipBit(`${path}-wal`, bit);
      expect(countLost(path, `${path}-wal`)).toBeLessThanOrEqual(2);
      expect(() => prepareToAppend(path)).toThrow('is damaged');
    });
    fc.assert(property, { numRuns: 12, endOnFailure: true });
  });
});

test('a -wal that was copied earlier than its file does not hide what came in between', () => {
  const [path, killed] = [copier().copy(), copier(true)];
  writeFileSync(`${path}-wal`, killed.bytes.subarray(0, killed.bytes.length >> 1));
  expect(countLost(path)).toBe(0);
  expect(() => prepareToAppend(path)).toThrow('-wal file is older');
});

test('a cut file gives every batch that is still in it', () => {
  const { copy, bytes } = copier();
  const property = fc.property(anyOf(bytes.length - 14 * PAGE), (cutBytes) => {
    const path = copy();
    truncateSync(path, bytes.length - 1 - cutBytes);
    const left = readFileSync(path);
    const gone = SENT.filter((line) => line.length > PAGE || !left.includes(line.split(' ')[3]));
    // The headings repeat, so only the receiver's batches can be looked for.
    expect(countLost(path)).toBeLessThanOrEqual(2 * gone.filter((line) => line.startsWith('1 0')).length + 2);
  });
  fc.assert(property, { numRuns: 20, endOnFailure: true });
});

test('without its first eleven pages, which describe it, a recording still gives both devices by role', async () => {
  const path = copier().copy();
  writeFileSync(path, readFileSync(path).fill(0, 0, 11 * PAGE));
  const { lines } = readAllChunks(path);
  expect(lines).toEqual(SENT);
  const [{ streams, startUtcS }] = readSound(path, (reader) => reader.recordings);
  expect([startUtcS, streams.map(({ role }) => role)]).toEqual([NEW.startUtcS, ['gnss', 'compass']]);
});

test("a batch that claims to be the other device's is not believed", () => {
  const path = copier().copy();
  const bytes = readFileSync(path);
  // The header of the compass's first row: no id, recording 1, stream 1, offset 0, and a time of 0.
  const at = bytes.lastIndexOf(Buffer.of(9, 0, 9, 9, 8, 8));
  flipBit(path, 8 * (at + 3));
  expect(countLost(path)).toBe(1);
});

test('a hole is a gap with a warning, and the compass is not interpolated across it', async () => {
  const path = copier().copy();
  flipBit(path, 8 * readFileSync(path).lastIndexOf(headingLine(50)));
  const drive = buildDrive(await openInputs([path]));
  expect(drive.warnings.join()).toMatch(/is damaged.*COM1 has a gap from (1?4\.9) s to 1?5\.1 s/);
  expect([drive.tracks.receiver.length, drive.compass.samples.length]).toEqual([EPOCHS, EPOCHS - 1]);
  expect(drive.compass.breaksS).toHaveLength(1);
});

test('a file of the first release is salvaged with its name, markers and imported file', async () => {
  const path = join(scratchFolder(), 'format-1.azdb');
  copyFileSync(join(import.meta.dirname, 'format-1.azdb'), path);
  const whole = readSound(path, (reader) => reader.recordings);
  writeFileSync(path, readFileSync(path).fill(0xff, 0, PAGE));
  expect(readSound(path, (reader) => reader.recordings)).toMatchObject(whole.map(({ software: _, ...rest }) => rest));
  const inputs = await openInputs([path]);
  expect(Buffer.concat([...rawBytes(inputs)]).toString()).toBe('$HCHDG,358.0,,,4.5,E*26\r\n');
  expect(rawWarnings(inputs).join()).toContain('No gap was found');
  expect(readdirSync(dirname(path))).toEqual(['format-1.azdb']);
});

test('an imported text goes on after a hole with a whole line, and a packed file ends there', () => {
  const text = Array.from({ length: 20_000 }, (_, n) => `${n},${Math.sin(n)}\n`).join('');
  const packed = gzipSync(text);
  const salvagedFrom = (content) => {
    const path = join(scratchFolder(), 'a.azdb');
    changeRecordingFile(path, (writer) => writer.addFile(writer.addRecording(NEW), { name: 'a' }, [content]));
    const database = new Database(path);
    database.exec('UPDATE batches SET crc32 = 0 WHERE id = 2').close();
    const recording = readSound(path, (reader) => {
      reader.verify();
      return reader.recordings[0];
    });
    return Buffer.concat([...soundChunks(path, recording, {})].map(({ bytes }) => bytes));
  };
  const before = text.slice(0, text.lastIndexOf('\n', 2 ** 16 - 1) + 1);
  expect(salvagedFrom(Buffer.from(text)).toString()).toBe(before + text.slice(text.indexOf('\n', 2 ** 17) + 1));
  expect(salvagedFrom(packed).equals(packed.subarray(0, 2 ** 16))).toBe(true);
});

test('a newer format is not mistaken for a flipped bit', () => {
  const path = copier().copy();
  new Database(path).exec("INSERT INTO migrations VALUES (2, 0, '2'), (3, 0, '3'); PRAGMA user_version = 3").close();
  expect(() => readAllChunks(path)).toThrow('is from a newer version');
});
