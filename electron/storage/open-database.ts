import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { UserError } from '../../shared/text/user-error.ts';
import { attempt } from '../files/attempt.ts';
import { closing } from '../files/closing.ts';
import { readText } from '../files/existing-file.ts';
import { HEAD_BYTES, SQLITE_MAGIC } from '../files/recording-signs.ts';
import { keepAside } from '../files/write-output.ts';
import { type DatabaseFormat, migrate } from './database-format.ts';
import { DamagedError, damagedError, errorCode, foreignError, withStorageErrors } from './storage-errors.ts';

/** Places in SQLite's file header. */
const HEADER = { bytes: 100, userVersion: 60, applicationId: 68 };
/** On an older one the SQLite module crashes the process. */
const LEAST_NODE = '22.12';

export interface ReadableDatabase {
  database: Database.Database;
  close(): void;
}

/** Changes nothing, and works in a read-only folder, after a kill, and while another connection writes. */
export function openForReading(path: string, format: DatabaseFormat): ReadableDatabase {
  checkNode(path);
  return withStorageErrors(path, () => {
    const realPath = fs.realpathSync(path);
    // Closing any handle on a file drops this process's locks on it, so only SQLite may open one that is in use.
    if (!fs.existsSync(`${realPath}-wal`)) checkHeader(path, format);
    // SQLite would take the file for a new one, and delete its log.
    else if (fs.statSync(realPath).size < HEADER.bytes) throw damagedError(path, 'it is cut off');
    const opened = openInPlace(realPath) ?? openCopy(realPath);
    try {
      const number = (name: string): number => opened.database.pragma(name, { simple: true }) as number;
      checkIdentity(path, format, number('application_id'), number('user_version'));
      opened.database.pragma('cell_size_check = ON');
      return opened;
    } catch (error) {
      opened.close();
      throw error;
    }
  });
}

/** Opens a database of ours, or makes one where there is no file or an empty one. Anything else is left untouched. */
export function openForWriting(path: string, format: DatabaseFormat): Database.Database {
  checkNode(path);
  return withStorageErrors(path, () => {
    if (isVacant(path)) create(path, format);
    else openForReading(path, format).close();
    fs.accessSync(path, fs.constants.W_OK);
    const database = new Database(fs.realpathSync(path), { fileMustExist: true });
    try {
      database.pragma('journal_mode = WAL');
      database.pragma('synchronous = FULL');
      database.pragma('checkpoint_fullfsync = ON');
      migrate(database, format);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

export function isVacant(path: string): boolean {
  const file = fs.statSync(path, { throwIfNoEntry: false });
  return !file || (file.isFile() && file.size === 0);
}

/** Made aside and renamed, so that a kill leaves either no file or one that opens. */
function create(path: string, format: DatabaseFormat): void {
  const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
  const folder = fs.realpathSync(dirname(target));
  fs.accessSync(folder, fs.constants.W_OK);
  const draft = join(folder, `.azimuth-${randomUUID()}.part`);
  try {
    closing(new Database(draft), (database) => {
      migrate(database, format);
      database.pragma('journal_mode = WAL');
    });
    clearSideFiles(target);
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** SQLite would replay the log of an earlier file of this name into a new one. It may hold the end of a drive. */
export function clearSideFiles(path: string): void {
  if (fs.statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) keepAside(`${path}-wal`);
  for (const suffix of ['-wal', '-shm', '-journal']) fs.rmSync(path + suffix, { force: true });
}

function checkNode(path: string): void {
  const { node } = process.versions;
  if (node.localeCompare(LEAST_NODE, 'en', { numeric: true }) >= 0) return;
  throw new UserError(
    `Opening ${path} needs Node ${LEAST_NODE} or later, and this is ${node}. Use a newer Node, or the azimuth command.`,
  );
}

function checkHeader(path: string, format: DatabaseFormat): void {
  if (fs.statSync(path).isDirectory()) throw new UserError(`${path} is a folder. Give a file name.`);
  if (!fs.statSync(path).isFile()) throw foreignError(path, format.noun);
  const head = readText(path, 0, HEAD_BYTES);
  const header = Buffer.from(head.padEnd(HEADER.bytes, '\0'), 'latin1');
  const hasOurHeader =
    head.startsWith(SQLITE_MAGIC) && header.readInt32BE(HEADER.applicationId) === format.applicationId;
  if (!hasOurHeader && format.isLike?.(head)) throw damagedError(path, 'its header is not as it was written');
  if (!head.startsWith(SQLITE_MAGIC)) throw foreignError(path, format.noun);
  if (head.length < HEADER.bytes) throw damagedError(path, 'it is cut off');
  checkIdentity(path, format, header.readInt32BE(HEADER.applicationId), header.readInt32BE(HEADER.userVersion));
}

function checkIdentity(path: string, format: DatabaseFormat, applicationId: number, version: number): void {
  if (differByOneBit(applicationId, format.applicationId)) throw damagedError(path, 'a bit of its header is flipped');
  if (applicationId !== format.applicationId) throw foreignError(path, format.noun);
  if (version < 1) throw damagedError(path, 'it has no format version');
  if (version > format.migrations.length) {
    // Salvage tells the two apart by the table of migrations, and gives this error back if it is newer.
    const Refusal = differByOneBit(version, format.migrations.length) ? DamagedError : UserError;
    throw new Refusal(
      `${path} is from a newer version of Azimuth Workstation (format ${version}), and was left untouched. Update to open it.`,
    );
  }
}

function differByOneBit(first: number, second: number): boolean {
  const difference = first ^ second;
  return difference !== 0 && (difference & (difference - 1)) === 0;
}

/** Null where SQLite cannot make the side files that it needs even to read. */
function openInPlace(path: string): ReadableDatabase | null {
  const logBytes = fs.statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
  const writable = Boolean(attempt(() => [path, dirname(path)].map((each) => fs.accessSync(each, fs.constants.W_OK))));
  if (logBytes === undefined && !writable) return null;
  // A read-only connection leaves its side files behind. A writable one removes them, but would first merge a log.
  const database = new Database(path, { fileMustExist: true, readonly: Boolean(logBytes) || !writable });
  try {
    database.pragma('query_only = ON');
    database.pragma('user_version');
    return { database, close: () => database.close() };
  } catch (error) {
    database.close();
    if (/^SQLITE_(CANTOPEN|READONLY|FULL|IOERR_SHM)/.test(errorCode(error))) return null;
    throw error;
  }
}

function openCopy(path: string): ReadableDatabase {
  const folder = fs.mkdtempSync(join(tmpdir(), 'azimuth-read-'));
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true });
  try {
    const copy = join(folder, 'copy');
    for (const suffix of ['', '-wal'].filter((suffix) => fs.existsSync(path + suffix))) {
      fs.copyFileSync(path + suffix, copy + suffix, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(copy + suffix, 0o600);
    }
    const database = new Database(copy, { readonly: true });
    const close = (): void => {
      database.close();
      remove();
    };
    return { database, close };
  } catch (error) {
    remove();
    throw error;
  }
}
