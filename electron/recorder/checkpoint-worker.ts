import { parentPort, workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';
import { attempt } from '../files/attempt.ts';
import { identityOf } from '../files/file-identity.ts';

/** At most about this much of a drive lives only in the `-wal` file. */
const INTERVAL_MS = 2000;

const { path, identity } = workerData as { path: string; identity: string };
// SQLite would merge the recording's log into whatever file has taken its name while this worker started.
if (identityOf(path) !== identity) process.exit();

// Merging the log waits for the disk twice, which on the thread that reads the ports would delay arrival times.
const database = new Database(path, { fileMustExist: true });
database.exec('PRAGMA checkpoint_fullfsync = ON; PRAGMA user_version');
// A disk that fails here also fails the recorder's commits, which report it.
const timer = setInterval(() => attempt(() => database.pragma('wal_checkpoint(PASSIVE)')), INTERVAL_MS);

parentPort?.once('message', () => {
  clearInterval(timer);
  database.close();
});
