import { realpathSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { type NewRecording, RecordingWriter } from '../storage/recording-writer.ts';

/** With a commit every 100 ms, a power cut then loses under a second. */
const SYNC_INTERVAL_MS = 500;
/** Another writer, such as a rename from the catalogue, must not hold up the ports. */
const BUSY_TIMEOUT_MS = 20;
/** A backlog is written in parts, so that any space that is freed gets used and the ports are read in between. */
const WRITES_PER_COMMIT = 200;

/** One change to a recording. It may be run again after a rollback. */
export interface Write {
  bytes: number;
  apply(writer: RecordingWriter, recording: number): void;
}

/** Gets queued writes into a file, in order, and onto the disk. What cannot be written yet stays queued. */
export class DurableLog {
  readonly path: string;
  private readonly writer: RecordingWriter;
  private readonly recording: number;
  private readonly walPath: string;
  private readonly syncTimer: NodeJS.Timeout;
  private wal: FileHandle | undefined;
  private syncing: Promise<void> | undefined;
  private unsynced = false;

  constructor(path: string, recording: NewRecording) {
    const writer = new RecordingWriter(path);
    try {
      this.recording = writer.addRecording(recording);
    } catch (error) {
      writer.close();
      throw error;
    }
    this.path = path;
    this.writer = writer;
    this.walPath = `${realpathSync(path)}-wal`;
    // A commit then only hands its pages to the system, which survives a kill. Waiting for the disk is left to `sync`.
    writer.database.pragma('synchronous = NORMAL');
    writer.database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    this.syncTimer = setInterval(() => void this.sync(), SYNC_INTERVAL_MS).unref();
  }

  /** Removes from the queue what it has stored. Throws if the disk refuses, and then has stored none of it. */
  commit(queue: Write[]): void {
    const writes = queue.slice(0, WRITES_PER_COMMIT);
    if (writes.length === 0) return;
    try {
      this.apply(writes);
    } catch {
      // Merging the write-ahead log into the file lets its space be used again.
      this.writer.checkpoint();
      this.apply(writes);
    }
    queue.splice(0, writes.length);
    this.unsynced = true;
  }

  async close(): Promise<void> {
    clearInterval(this.syncTimer);
    await this.syncing;
    await this.sync();
    await this.wal?.close();
    this.writer.close();
  }

  private apply(writes: Write[]): void {
    this.writer.transaction(() => {
      for (const write of writes) write.apply(this.writer, this.recording);
    });
  }

  /** On the thread pool, so that a slow disk delays no arrival time. SQLite holds no lock on this file. */
  private async sync(): Promise<void> {
    if (!this.unsynced || this.syncing) return;
    this.unsynced = false;
    const flush = async (): Promise<void> => {
      this.wal ??= await open(this.walPath, 'r+');
      await this.wal.datasync();
    };
    // A disk that fails here also fails the next commit, which reports it.
    this.syncing = flush().catch(() => {});
    await this.syncing;
    this.syncing = undefined;
  }
}
