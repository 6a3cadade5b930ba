import { existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, parse } from 'node:path';
import { unusedPath } from '../files/write-output.ts';
import { Drafts } from '../storage/drafts.ts';
import { clearSideFiles } from '../storage/open-database.ts';
import { type NewRecording, RecordingWriter } from '../storage/recording-writer.ts';
import { LogFile } from './log-file.ts';

/** With a commit every 100 ms, a power cut then loses under a second. */
const SYNC_INTERVAL_MS = 500;
const RESCUE_RETRY_MS = 30_000;
/** A backlog is written in parts, so that any space that is freed gets used and the ports are read in between. */
const WRITES_PER_COMMIT = 200;

/** One change to a recording. It may be run again after a rollback. */
export interface Write {
  bytes: number;
  apply(writer: RecordingWriter, recording: number): void;
}

/** Gets queued writes into a file, in order, and onto the disk. What cannot be written yet stays queued. */
export class DurableLog {
  private readonly tell: (notice: string) => void;
  private readonly recording: number;
  private readonly syncTimer: NodeJS.Timeout;
  private file: LogFile;
  private syncing: Promise<void> | undefined;
  private isRescuing = false;
  private nextRescueMs = 0;
  private batches = 0;
  private unsynced = false;

  constructor(path: string, recording: NewRecording, tell: (notice: string) => void) {
    this.tell = tell;
    const writer = new RecordingWriter(path);
    try {
      this.recording = writer.addRecording(recording);
      this.file = new LogFile(writer);
    } catch (error) {
      writer.close();
      throw error;
    }
    this.syncTimer = setInterval(() => void this.sync(), SYNC_INTERVAL_MS).unref();
  }

  /** Another after a rescue, if the first name was taken. */
  get path(): string {
    return this.writer.path;
  }

  private get writer(): RecordingWriter {
    return this.file.writer;
  }

  /** Removes from the queue what it has stored. Throws if the disk refuses, and then has stored none of it. */
  commit(queue: Write[]): void {
    const writes = queue.slice(0, WRITES_PER_COMMIT);
    if (writes.length === 0 || this.isRescuing) return;
    const apply = (): void => {
      for (const write of writes) write.apply(this.writer, this.recording);
    };
    try {
      this.writer.transaction(apply);
    } catch {
      // Merging the write-ahead log into the file lets its space be used again.
      this.writer.checkpoint();
      this.writer.transaction(apply);
    }
    queue.splice(0, writes.length);
    this.batches += writes.filter(({ bytes }) => bytes > 0).length;
    this.unsynced = true;
  }

  /** Ends the work in the background, with the file in its place. Commits can still follow. */
  async settle(): Promise<void> {
    clearInterval(this.syncTimer);
    await this.syncing;
    this.nextRescueMs = 0;
    await this.sync();
  }

  /** False if the file has gone and could not be rescued. */
  async close(): Promise<boolean> {
    await this.settle();
    await this.file.release();
    const isKept = this.file.whereabouts() !== 'gone';
    this.writer.close();
    return isKept;
  }

  private async sync(): Promise<void> {
    if (this.syncing) return;
    const isInPlace = this.file.whereabouts() === 'in place';
    if (isInPlace ? !this.unsynced : performance.now() < this.nextRescueMs) return;
    this.unsynced = false;
    // A disk that fails here also fails the next commit, which reports it.
    this.syncing = isInPlace ? this.file.flush().catch(() => {}) : this.rescue();
    await this.syncing;
    this.syncing = undefined;
  }

  private async rescue(): Promise<void> {
    const gone = this.file.whereabouts() === 'gone' ? this.path : `A side file of ${this.path}`;
    const problem = `${gone} was deleted, moved or replaced while it was being recorded.`;
    this.isRescuing = true;
    try {
      this.file = new LogFile(await rescueDeleted(this.file));
      const count = this.writer.database.prepare('SELECT count(*) FROM batches WHERE recording = ?').pluck();
      const share = count.get(this.recording) === this.batches ? 'All' : 'Only a part';
      this.tell(`${problem} ${share} of the drive has been rescued, and is in ${this.path}.`);
    } catch (error) {
      this.nextRescueMs = performance.now() + RESCUE_RETRY_MS;
      this.tell(`${problem} It could not be rescued: ${(error as Error).message}`);
    }
    this.isRescuing = false;
  }
}

/** One megabyte, between which the ports are read. */
const PAGES_PER_STEP = 256;

/** The temporary folder is often on another disk, or in memory. */
export function temporaryPathFor(path: string): string {
  return join(mkdtempSync(join(tmpdir(), 'azimuth-rescue-')), basename(path));
}

/**
 * Gives a writer on a whole copy of a recording whose file was deleted, moved or replaced: the open connection can
 * still read it. Nothing may be committed meanwhile. If this fails, the old writer stays open.
 */
async function rescueDeleted(file: LogFile): Promise<RecordingWriter> {
  await file.release();
  if (file.whereabouts() === 'side file gone') {
    // Closing merges the log into the file, through the handles that are still open.
    file.writer.close();
    return new RecordingWriter(file.writer.path);
  }
  // The folder may have gone too, and is made again. If the folder above it has, so has the disk.
  const isDiskThere = existsSync(dirname(dirname(file.realPath)));
  const elsewhere = (): Promise<RecordingWriter> => copyTo(file, temporaryPathFor(file.realPath));
  return isDiskThere ? copyTo(file, file.realPath).catch(elsewhere) : elsewhere();
}

async function copyTo({ writer }: LogFile, wanted: string): Promise<RecordingWriter> {
  mkdirSync(dirname(wanted), { recursive: true });
  const drafts = new Drafts(dirname(wanted));
  try {
    const draft = drafts.next();
    await writer.database.backup(draft, { progress: () => PAGES_PER_STEP });
    // Whatever has taken the name since is not ours to replace.
    const { dir, name, ext } = parse(wanted);
    const path = existsSync(wanted) ? unusedPath(join(dir, `${name}-rescued`), ext) : wanted;
    writer.close();
    clearSideFiles(path);
    renameSync(draft, path);
    return new RecordingWriter(path);
  } finally {
    drafts.removeAll();
  }
}
