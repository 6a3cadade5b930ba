import { openForReading, type ReadableDatabase } from './open-database.ts';
import {
  type Chunk,
  RECORDING_FORMAT,
  type RecordingEvent,
  type StoredRecording,
  type StoredStream,
} from './recording-format.ts';
import { damagedError, explainStorageError, withStorageErrors } from './storage-errors.ts';
import { StreamCursor } from './stream-cursor.ts';

type RecordingRow = Pick<StoredRecording, 'id' | 'startUtcS' | 'state' | 'software'> & { simulated: number };
type StreamRow = Omit<StoredStream, 'options'> & { options: string; endS: number | null };

export interface ChunkSelection {
  /** By default, all. */
  streams?: StoredStream[];
  /** Leaves out what arrived earlier. */
  fromS?: number;
}

/** A `.azdb` file as it was when it was opened. Throws `UserError` for one that is damaged, foreign or newer. */
export class RecordingReader {
  readonly path: string;
  /** Oldest first. */
  readonly recordings: StoredRecording[];
  private readonly file: ReadableDatabase;

  constructor(path: string) {
    this.path = path;
    this.file = openForReading(path, RECORDING_FORMAT);
    try {
      this.recordings = this.file.database.transaction(() => this.readRecordings())();
    } catch (error) {
      this.close();
      throw explainStorageError(path, error);
    }
  }

  /** Files come first, each whole; then the chunks of all ports in order of arrival. */
  *chunks(
    recording: StoredRecording,
    { streams = recording.streams, fromS = 0 }: ChunkSelection = {},
  ): Generator<Chunk> {
    const open = (stream: StoredStream): StreamCursor =>
      withStorageErrors(this.path, () => new StreamCursor(this.path, this.file.database, recording.id, stream, fromS));
    for (const stream of streams.filter(({ kind }) => kind === 'file')) {
      for (const cursor = open(stream); cursor.head; cursor.advance()) yield cursor.head;
    }
    const cursors = streams.filter(({ kind }) => kind === 'port').map(open);
    for (let cursor = earliest(cursors); cursor?.head; cursor = earliest(cursors)) {
      yield cursor.head;
      cursor.advance();
    }
  }

  /** Reads every page and every chunk, and throws if any is damaged. */
  verify(): void {
    const verdict = withStorageErrors(this.path, () => this.file.database.pragma('quick_check(1)', { simple: true }));
    if (verdict !== 'ok') throw damagedError(this.path, 'its structure fails the check');
    for (const recording of this.recordings) for (const _ of this.chunks(recording));
  }

  /** Writes one self-contained file, which includes what is still in the write-ahead log. */
  async copyTo(path: string, onProgress?: (share: number) => void): Promise<void> {
    const progress = ({ totalPages, remainingPages }: { totalPages: number; remainingPages: number }): number => {
      onProgress?.(1 - remainingPages / totalPages);
      return PAGES_PER_COPY_STEP;
    };
    await this.file.database.backup(path, { progress }).catch((error: unknown) => {
      throw explainStorageError(path, error);
    });
  }

  close(): void {
    this.file.close();
  }

  private all<Row>(sql: string, ...values: number[]): Row[] {
    return this.file.database.prepare<number[], Row>(sql).all(...values);
  }

  private readRecordings(): StoredRecording[] {
    const rows = this.all<RecordingRow>(
      'SELECT id, start_utc_s AS startUtcS, state, simulated, software FROM recordings ORDER BY id',
    );
    return rows.map((row) => {
      const streams = this.all<StreamRow>(STREAMS_QUERY, row.id);
      const properties = this.all<{ key: string; json: string }>(PROPERTIES_QUERY, row.id);
      return {
        ...row,
        simulated: row.simulated !== 0,
        durationS: Math.max(0, ...streams.map(({ endS }) => endS ?? 0)),
        properties: Object.fromEntries(properties.map(({ key, json }) => [key, JSON.parse(json)])),
        streams: streams.map(({ endS: _, ...stream }) => ({ ...stream, options: JSON.parse(stream.options) })),
        events: this.all<RecordingEvent>(EVENTS_QUERY, row.id),
      };
    });
  }
}

/** Opens a file for the length of one synchronous function. */
export function readRecordingFile<Result>(path: string, read: (reader: RecordingReader) => Result): Result {
  const reader = new RecordingReader(path);
  try {
    return read(reader);
  } finally {
    reader.close();
  }
}

const PAGES_PER_COPY_STEP = 4096;

const PROPERTIES_QUERY = 'SELECT key, json FROM properties WHERE recording = ?';

const EVENTS_QUERY = `
  SELECT event, kind, stream, start_s AS startS, end_s AS endS, text FROM events
  WHERE recording = ? ORDER BY start_s, event`;

const STREAMS_QUERY = `
  SELECT s.stream, kind, name, role, options_json AS options, last.end_s AS endS,
    coalesce(last.offset_bytes + length(last.bytes), 0) AS sizeBytes
  FROM streams s LEFT JOIN batches last ON last.id = (
    SELECT id FROM batches WHERE recording = s.recording AND stream = s.stream ORDER BY offset_bytes DESC LIMIT 1)
  WHERE s.recording = ? ORDER BY s.stream`;

function earliest(cursors: StreamCursor[]): StreamCursor | undefined {
  let first: StreamCursor | undefined;
  for (const cursor of cursors) {
    if (cursor.head && !(first?.head && first.head.elapsedS <= cursor.head.elapsedS)) first = cursor;
  }
  return first;
}
