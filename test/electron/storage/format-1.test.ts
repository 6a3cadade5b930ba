import { createHash } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { prepareToAppend } from '../../../electron/recorder/recovery.ts';
import { openForWriting } from '../../../electron/storage/open-database.ts';
import { RECORDING_FORMAT } from '../../../electron/storage/recording-format.ts';
import { readRecordingFile } from '../../../electron/storage/recording-reader.ts';
import { changeRecordingFile } from '../../../electron/storage/recording-writer.ts';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { analyzeDrive } from '../../../shared/output/answer/analyze-drive.ts';
import { scratchFolder } from '../../support/scratch.ts';

/**
 * Never regenerate this file: it stands for users' recordings. It holds 40 simulated seconds with a bias of 2°,
 * the compass unplugged from 20 s to 25 s, and then an imported file. The hashes are of the simulator's output.
 */
function firstFormat() {
  const path = join(scratchFolder(), 'format-1.azdb');
  copyFileSync(join(import.meta.dirname, 'format-1.azdb'), path);
  return path;
}

const HASHES = [
  'd9c14d95d9c2676742a7342e14da559bd711812b508c0895e791b8a54b679e8d',
  '0b13f5a2070cb26befb7c7ebf17bb9dd7d12083092ad1946415c78f541c4cefc',
];
const sha256 = (pieces) => createHash('sha256').update(Buffer.concat(pieces)).digest('hex');

test('a file of the first format opens with its bytes, details and events', () => {
  readRecordingFile(firstFormat(), (reader) => {
    const [recorded, imported] = reader.recordings;
    const bytesOf = (recording, stream) =>
      [...reader.chunks(recording, { streams: [stream] })].map(({ bytes }) => bytes);
    expect(recorded).toMatchObject({
      startUtcS: 1494378000,
      simulated: true,
      properties: { name: 'Format 1', settings: { minSpeedMps: 2 } },
      streams: [{ name: 'COM3', role: 'gnss', options: { baud: 115200 } }, { role: 'compass' }],
      events: [{ kind: 'gap', startS: 20, endS: 25 }, { kind: 'reconnect' }, { kind: 'marker', text: 'bridge' }],
    });
    expect(recorded.streams.map((stream) => sha256(bytesOf(recorded, stream)))).toEqual(HASHES);
    expect(Buffer.concat(bytesOf(imported, imported.streams[0])).toString()).toBe('$HCHDG,358.0,,,4.5,E*26\r\n');
  });
});

test('it gives the bias that went in, and nothing is paired in its gap', async () => {
  const drive = buildDrive(await openInputs([firstFormat()], { recording: 1 }));
  const { biasDeg, series } = analyzeDrive(drive, analysisSettings());
  expect(Math.abs(biasDeg - 2)).toBeLessThan(0.5);
  const isPairedAt = (elapsedS) => !Number.isNaN(series.differenceDeg[series.timeS.indexOf(1494378000 + elapsedS)]);
  expect([19, 21, 22, 23, 24, 26].map(isPairedAt)).toEqual([true, false, false, false, false, true]);
});

test('it takes another recording, and a later migration keeps its data', () => {
  const path = firstFormat();
  expect(prepareToAppend(path)).toEqual([]);
  const added = { startUtcS: 0, state: 'closed', simulated: false, properties: {} };
  expect(changeRecordingFile(path, (writer) => writer.addRecording(added))).toBe(3);
  const migrations = [...RECORDING_FORMAT.migrations, 'ALTER TABLE events ADD COLUMN author TEXT'];
  const database = openForWriting(path, { ...RECORDING_FORMAT, migrations });
  expect(database.prepare('SELECT count(*) FROM migrations').pluck().get()).toBe(migrations.length);
  expect(database.prepare('SELECT count(*) FROM events WHERE author IS NULL').pluck().get()).toBe(3);
  database.close();
});

test('the query in the manual gives a stream with SQL alone', () => {
  const database = new Database(firstFormat());
  const query = `SELECT bytes FROM batches JOIN streams USING (recording, stream)
    WHERE recording = 1 AND role = 'gnss' ORDER BY offset_bytes`;
  expect(sha256(database.prepare(query).pluck().all())).toBe(HASHES[0]);
  database.close();
});
