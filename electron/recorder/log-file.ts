import { realpathSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { identityOf } from '../files/file-identity.ts';
import type { RecordingWriter } from '../storage/recording-writer.ts';

/** Another writer, such as a rename from the catalogue, must not hold up the ports. */
const BUSY_TIMEOUT_MS = 20;
/** The worker lies beside this module, as source and when built. */
const WORKER_URL = new URL(`checkpoint-worker${extname(import.meta.url)}`, import.meta.url);
const SUFFIXES = ['', '-wal', '-shm'];

/** The file that a running recording goes into. All waiting for the disk is done off this thread. */
export class LogFile {
  readonly writer: RecordingWriter;
  readonly realPath: string;
  private readonly identities: string[];
  private readonly checkpointer: Worker;
  private readonly checkpointerEnded: Promise<unknown>;
  private wal: FileHandle | undefined;

  constructor(writer: RecordingWriter) {
    this.writer = writer;
    // The side files exist once something has been read.
    writer.database.pragma('user_version');
    this.realPath = realpathSync(writer.path);
    this.identities = SUFFIXES.map((suffix) => identityOf(this.realPath + suffix));
    // A commit then only hands its pages to the system, which survives a kill. Waiting for the disk is left to `flush`.
    writer.database.pragma('synchronous = NORMAL');
    writer.database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    this.checkpointer = new Worker(WORKER_URL, { workerData: { path: this.realPath, identity: this.identities[0] } });
    // Without it SQLite still merges the log by itself, only less often.
    this.checkpointer.on('error', () => {}).unref();
    this.checkpointerEnded = new Promise((end) => this.checkpointer.once('exit', end));
  }

  /** Writing to a deleted file goes on without an error, so it has to be looked for. */
  whereabouts(): 'in place' | 'side file gone' | 'gone' {
    const [main, ...sides] = SUFFIXES.map((suffix, i) => identityOf(this.realPath + suffix) === this.identities[i]);
    return main ? (sides.every(Boolean) ? 'in place' : 'side file gone') : 'gone';
  }

  /** On the thread pool. SQLite holds no lock on this file. */
  async flush(): Promise<void> {
    this.wal ??= await open(`${this.realPath}-wal`, 'r+');
    await this.wal.datasync();
  }

  /** Leaves only the writer to be closed. The worker is asked and never killed, which SQLite would not survive. */
  async release(): Promise<void> {
    this.checkpointer.ref();
    this.checkpointer.postMessage('stop');
    await this.checkpointerEnded;
    await this.wal?.close();
    this.wal = undefined;
  }
}
