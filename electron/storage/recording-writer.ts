import type { Database, Statement } from 'better-sqlite3';
import packageJson from '../../package.json' with { type: 'json' };
import { attempt } from '../files/attempt.ts';
import { closing } from '../files/closing.ts';
import { type Batch, batchChecksum } from './batch.ts';
import { openForWriting } from './open-database.ts';
import {
  RECORDING_FORMAT,
  type RecordingEvent,
  type StoredRecording,
  type StreamDefinition,
} from './recording-format.ts';
import { withStorageErrors } from './storage-errors.ts';

/** What one damaged byte costs of an imported file. */
const FILE_BATCH_BYTES = 1 << 16;

const APPEND_BATCH = `
  INSERT INTO batches (recording, stream, offset_bytes, end_s, crc32, arrivals, bytes)
  VALUES (:recording, :stream, coalesce((
    SELECT offset_bytes + length(bytes) FROM batches WHERE recording = :recording AND stream = :stream
    ORDER BY offset_bytes DESC LIMIT 1), 0), :endS, :checksum, :arrivals, :bytes)`;

const PUT_STREAM = `
  INSERT INTO streams VALUES (?, ?, ?, ?, ?, ?)
  ON CONFLICT DO UPDATE SET name = excluded.name, role = excluded.role, options_json = excluded.options_json`;

export type NewRecording = Pick<StoredRecording, 'startUtcS' | 'state' | 'simulated' | 'properties'>;

/** Changes a `.azdb` file, making it if there is none. Recordings are named by their `id` in it. */
export class RecordingWriter {
  readonly path: string;
  readonly database: Database;
  private readonly statements = new Map<string, Statement>();

  constructor(path: string) {
    this.path = path;
    this.database = openForWriting(path, RECORDING_FORMAT);
    // Salvage searches every page, and must not bring back what was deleted.
    this.database.pragma('secure_delete = ON');
  }

  /** All of `change` is stored, or none of it if anything throws. */
  transaction<Result>(change: () => Result): Result {
    return withStorageErrors(this.path, () => this.database.transaction(change).immediate());
  }

  addRecording({ startUtcS, state, simulated, properties, id: given }: NewRecording & { id?: number }): number {
    return this.transaction(() => {
      const sql = 'INSERT INTO recordings VALUES (?, ?, ?, ?, ?)';
      const id = this.run(sql, given ?? null, startUtcS, state, Number(simulated), packageJson.version);
      this.setProperties(id, properties);
      return id;
    });
  }

  setState(recording: number, state: StoredRecording['state']): void {
    this.run('UPDATE recordings SET state = ? WHERE id = ?', state, recording);
  }

  /** Finishes a recording that was left open. Without its write-ahead log it may lack its end, which is noted. */
  markRecovered(recording: number, hadLog: boolean): void {
    this.setState(recording, 'recovered');
    if (!hadLog) this.setProperties(recording, { lackedLog: true });
  }

  markSimulated(recording: number): void {
    this.run('UPDATE recordings SET simulated = 1 WHERE id = ?', recording);
  }

  /** Sets those given as JSON. An undefined value changes nothing. */
  setProperties(recording: number, properties: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(properties)) {
      if (value === undefined) continue;
      this.run('INSERT OR REPLACE INTO properties VALUES (?, ?, ?)', recording, key, JSON.stringify(value));
    }
  }

  putStream(recording: number, stream: number, { kind, name, role, options }: StreamDefinition): void {
    this.run(PUT_STREAM, recording, stream, kind, name, role, JSON.stringify(options ?? {}));
  }

  putEvent(recording: number, { event, kind, stream, startS, endS, text }: RecordingEvent): void {
    const sql = 'INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?)';
    this.run(sql, recording, event, kind, stream, startS, endS, text);
  }

  /** A null note deletes the marker. */
  changeMarker(recording: number, marker: RecordingEvent, note: string | null): void {
    if (note !== null) this.putEvent(recording, { ...marker, text: note });
    else this.run('DELETE FROM events WHERE recording = ? AND event = ?', recording, marker.event);
  }

  deleteStream(recording: number, stream: number): void {
    for (const table of ['batches', 'events', 'streams'])
      this.run(`DELETE FROM ${table} WHERE recording = ? AND stream = ?`, recording, stream);
  }

  appendBatch(recording: number, stream: number, batch: Batch): void {
    if (batch.bytes.length === 0) return;
    const { endS = null, arrivals, bytes } = batch;
    this.run(APPEND_BATCH, { recording, stream, endS, checksum: batchChecksum(batch), arrivals, bytes });
  }

  /** Stores a file whole or not at all, and returns its stream. `pieces` may reuse a buffer, and may throw to cancel. */
  addFile(recording: number, file: { name: string; options: unknown }, pieces: Iterable<Uint8Array>): number {
    return this.transaction(() => {
      const next = this.database.prepare('SELECT coalesce(max(stream) + 1, 0) FROM streams WHERE recording = ?');
      const stream = next.pluck().get(recording) as number;
      this.putStream(recording, stream, { ...file, kind: 'file', role: null });
      for (const piece of pieces) {
        for (let at = 0; at < piece.length; at += FILE_BATCH_BYTES) {
          this.appendBatch(recording, stream, { arrivals: null, bytes: piece.subarray(at, at + FILE_BATCH_BYTES) });
        }
      }
      return stream;
    });
  }

  /** Merges the write-ahead log into the file, as far as the disk and other connections allow. */
  checkpoint(mode: 'PASSIVE' | 'TRUNCATE' = 'PASSIVE'): void {
    // Otherwise the log stays beside the file, where every reader finds it.
    attempt(() => this.database.pragma(`wal_checkpoint(${mode})`));
  }

  close(): void {
    if (!this.database.open) return;
    // Closing alone merges the log only when no reader has the file open.
    this.checkpoint('TRUNCATE');
    this.database.close();
  }

  private run(sql: string, ...values: unknown[]): number {
    return withStorageErrors(this.path, () => {
      const statement = this.statements.get(sql) ?? this.database.prepare(sql);
      this.statements.set(sql, statement);
      return Number(statement.run(...values).lastInsertRowid);
    });
  }
}

/** Makes one change to a file, whole or not at all. */
export function changeRecordingFile<Result>(path: string, change: (writer: RecordingWriter) => Result): Result {
  return closing(new RecordingWriter(path), (writer) => writer.transaction(() => change(writer)));
}
