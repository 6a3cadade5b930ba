import { accessSync, constants, existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { BackupMetadata } from 'better-sqlite3';
import { closing } from '../files/closing.ts';
import { type ChunkSource, lastArrivalS } from './batch.ts';
import { openForReading, type ReadableDatabase } from './open-database.ts';
import {
  type Chunk,
  RECORDING_FORMAT,
  type RecordingEvent,
  type StoredRecording,
  type StoredStream,
} from './recording-format.ts';
import { recordingRowSchema, streamSchema } from './row-checks.ts';
import { damagedError, explainStorageError, withStorageErrors } from './storage-errors.ts';
import { streamChunks } from './stream-chunks.ts';
import { checkLog } from './write-ahead-log.ts';

type RecordingRow = Pick<StoredRecording, 'id' | 'startUtcS' | 'state' | 'software'> & { simulated: number };
type StreamRow = Omit<StoredStream, 'options'> & { options: string; arrivals: Uint8Array | null };

export interface ChunkSelection {
  /** By default, all. */
  streams?: StoredStream[];
  /** Leaves out what arrived earlier. */
  fromS?: number;
}

/**
 * A `.azdb` file as it was when it was opened. Throws `UserError` for one that is foreign or newer, and `DamagedError`
 * as soon as it meets damage. `readSound` and `soundChunks` read on from there.
 */
export class RecordingReader {
  readonly path: string;
  /** Oldest first. */
  readonly recordings: StoredRecording[];
  /** A `-wal` file lay beside it. */
  readonly hasLog: boolean;
  private readonly file: ReadableDatabase;

  /** `tornCommits` may be missing from the end of the log. A kill tears only the one that is being written. */
  constructor(path: string, tornCommits = 1) {
    this.path = path;
    const realPath = withStorageErrors(path, () => (existsSync(path) ? realpathSync(path) : path));
    this.hasLog = existsSync(`${realPath}-wal`);
    const log = withStorageErrors(path, () => checkLog(realPath));
    if (log.isOutdated) throw damagedError(path, 'its -wal file is older than it is');
    if (log.commitsBehindDamage > tornCommits) throw damagedError(path, 'its -wal file fails its check');
    this.file = openForReading(path, RECORDING_FORMAT);
    try {
      // Batches are read once, so a cache of the usual 16 MB would only be filled.
      this.file.database.pragma('cache_size = -512');
      this.recordings = this.file.database.transaction(() => this.readRecordings())();
    } catch (error) {
      this.close();
      throw explainStorageError(path, error);
    }
  }

  *chunks(recording: StoredRecording, selection: ChunkSelection = {}): Generator<Chunk> {
    const next = this.chunkSource(recording, selection);
    for (let chunk = next(); chunk; chunk = next()) yield chunk;
  }

  /** Files come first, each whole; then the chunks of all ports in order of arrival. */
  chunkSource(recording: StoredRecording, { streams = recording.streams, fromS = 0 }: ChunkSelection): ChunkSource {
    const sources = streams.map((stream) => streamChunks(this.path, this.file.database, recording.id, stream, fromS));
    const heads = sources.map((next) => next());
    let given = -1;
    return () => {
      if (given >= 0) heads[given] = sources[given]();
      given = earliest(heads);
      return given < 0 ? undefined : heads[given];
    };
  }

  /** Reads every page and every chunk, and throws if any is damaged. */
  verify(): void {
    const verdict = withStorageErrors(this.path, () => this.file.database.pragma('quick_check(1)', { simple: true }));
    if (verdict !== 'ok') throw damagedError(this.path, 'its structure fails the check');
    for (const recording of this.recordings) for (const _ of this.chunks(recording));
  }

  /** Writes one self-contained file, which includes what is still in the write-ahead log. Errors call it `name`. */
  async copyTo(path: string, onProgress?: (share: number) => void, name = path): Promise<void> {
    const progress = ({ totalPages, remainingPages }: BackupMetadata): number => {
      onProgress?.(1 - remainingPages / totalPages);
      return PAGES_PER_COPY_STEP;
    };
    // Without a snapshot, each commit of a running recorder would make the copy start again.
    this.file.database.exec('BEGIN; SELECT 1 FROM recordings');
    try {
      accessSync(dirname(path), constants.W_OK);
      await this.file.database.backup(path, { progress });
    } catch (error) {
      throw explainStorageError(name, error);
    } finally {
      this.file.database.exec('ROLLBACK');
    }
  }

  close(): void {
    this.file.close();
  }

  private all<Row>(sql: string, ...values: number[]): Row[] {
    return this.file.database.prepare<number[], Row>(sql).all(...values);
  }

  private readRecordings(): StoredRecording[] {
    const isSound = SMALL_TABLES.every(
      (table) => this.file.database.pragma(`integrity_check(${table})`, { simple: true }) === 'ok',
    );
    if (!isSound || this.all(ORPHANS_QUERY).length > 0) throw damagedError(this.path, 'its structure fails the check');
    const rows = this.all<RecordingRow>(
      'SELECT id, start_utc_s AS startUtcS, state, simulated, software FROM recordings ORDER BY id',
    );
    return rows.map((row) => {
      const streams = this.all<StreamRow>(STREAMS_QUERY, row.id);
      const properties = this.all<{ key: string; json: string }>(PROPERTIES_QUERY, row.id);
      const defined = streams.map(({ arrivals: _, ...stream }) => ({ ...stream, options: JSON.parse(stream.options) }));
      if (!recordingRowSchema.safeParse(row).success || defined.some((each) => !streamSchema.safeParse(each).success))
        throw damagedError(this.path, 'its description is not as it was written');
      return {
        ...row,
        simulated: row.simulated !== 0,
        durationS: Math.max(0, ...streams.map(({ arrivals }) => lastArrivalS(arrivals))),
        properties: Object.fromEntries(properties.map(({ key, json }) => [key, JSON.parse(json)])),
        streams: defined,
        events: this.all<RecordingEvent>(EVENTS_QUERY, row.id),
      };
    });
  }
}

export function readRecordingFile<Result>(path: string, read: (reader: RecordingReader) => Result): Result {
  return closing(new RecordingReader(path), read);
}

const PAGES_PER_COPY_STEP = 4096;

/** Checked whole at every opening. Batches are checked as they are read. */
const SMALL_TABLES = ['recordings', 'properties', 'streams', 'events'];

/** Rows that no recording or stream leads to, because its own row has gone. */
const ORPHANS_QUERY = `
  SELECT 1 FROM streams WHERE recording NOT IN (SELECT id FROM recordings)
  UNION ALL SELECT 1 FROM (SELECT recording, stream FROM batches ORDER BY id DESC LIMIT 1)
  WHERE (recording, stream) NOT IN (SELECT recording, stream FROM streams)`;

const PROPERTIES_QUERY = 'SELECT key, json FROM properties WHERE recording = ?';

const EVENTS_QUERY = `
  SELECT event, kind, stream, start_s AS startS, end_s AS endS, text FROM events
  WHERE recording = ? ORDER BY start_s, event`;

const STREAMS_QUERY = `
  SELECT s.stream, kind, name, role, options_json AS options, last.arrivals,
    coalesce(last.offset_bytes + length(last.bytes), 0) AS sizeBytes
  FROM streams s LEFT JOIN batches last ON last.id = (
    SELECT id FROM batches WHERE recording = s.recording AND stream = s.stream ORDER BY offset_bytes DESC LIMIT 1)
  WHERE s.recording = ? ORDER BY s.stream`;

/** -1 when all have ended. A file's chunks have no time. */
function earliest(heads: (Chunk | undefined)[]): number {
  let first = -1;
  let firstS = Number.POSITIVE_INFINITY;
  for (let i = 0; i < heads.length; i++) {
    const head = heads[i];
    if (!head || (first >= 0 && head.elapsedS >= firstS)) continue;
    if (Number.isNaN(head.elapsedS)) return i;
    first = i;
    firstS = head.elapsedS;
  }
  return first;
}
