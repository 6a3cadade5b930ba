import { copyFileSync, existsSync, rmSync, statSync, truncateSync } from 'node:fs';
import Database from 'better-sqlite3';
import type { Bag } from '../../../shared/decode/formats/ros/bag.ts';
import { LARGEST_MESSAGE_BYTES } from '../../../shared/decode/formats/ros/topic.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, readHead } from '../bytes/byte-source.ts';
import { spoolToFile } from '../bytes/file-source.ts';
import { unpackZstdMessage } from './unpack-chunk.ts';

const HEADER = { bytes: 100, pageSizeAt: 16, writeVersionAt: 18 };
const ROWS_PER_REPORT = 500;
/** Past a damaged page the search steps ever further, up to this many rows. */
const LONGEST_SKIP_ROWS = 2 ** 24;

/** The sqlite3 storage of rosbag2. */
export function readRos2Database(source: ByteSource, bag: Bag, { onProgress, onWarning }: ReadWatcher = {}): void {
  const header = readHead(source, HEADER.bytes);
  const pageBytes = header.readUInt16BE(HEADER.pageSizeAt) === 1 ? 65536 : header.readUInt16BE(HEADER.pageSizeAt);
  // SQLite writes files beside a database with a write-ahead log even to read it, and fills a cut-off page with zeros.
  const isCopy = !source.path || header[HEADER.writeVersionAt] === 2 || source.sizeBytes % pageBytes > 0;
  const copyShare = isCopy ? 0.5 : 0;
  const watcher = { onWarning, onProgress: (share: number) => onProgress?.(share * copyShare) };
  const path = isCopy ? spoolToFile(source.name, source.chunks(watcher)).path : (source.path as string);
  if (isCopy && source.path && existsSync(`${source.path}-wal`)) copyFileSync(`${source.path}-wal`, `${path}-wal`);
  if (isCopy) truncateSync(path, statSync(path).size - (statSync(path).size % pageBytes || 0));
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { readonly: true, fileMustExist: true });
    // Without this, SQLite refuses the whole of a file that is shorter than its header says.
    database.unsafeMode(true).pragma('writable_schema = ON');
    database.pragma('trusted_schema = OFF');
    const report = (share: number): void => onProgress?.(copyShare + share * (1 - copyShare));
    readMessages(database, describeTopics(database, bag), bag, report);
  } catch (error) {
    if (!(error instanceof Database.SqliteError)) throw error;
    throw new UserError(`${source.name} is a ROS 2 bag whose list of topics is damaged. Copy it again.`);
  } finally {
    database?.close();
    if (isCopy) for (const ending of ['', '-wal', '-shm']) rmSync(path + ending, { force: true });
  }
}

/** Gives the ids of the topics that are wanted. */
function describeTopics(database: Database.Database, bag: Bag): number[] {
  const rows = (sql: string): unknown[][] => database.prepare<[], unknown[]>(sql).raw().all();
  // A view in a table's place would be a query of the file's own making.
  const tables = rows("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0").flat();
  if (!tables.includes('topics') || !tables.includes('messages')) throw new Database.SqliteError('no tables', '');
  const definitions = new Map<unknown, unknown>();
  try {
    const sql = "SELECT topic_type, encoded_message_definition FROM message_definitions WHERE encoding = 'ros2msg'";
    if (tables.includes('message_definitions')) for (const [type, text] of rows(sql)) definitions.set(type, text);
  } catch {
    bag.damage.skipped(0);
  }
  const topics = rows('SELECT id, name, type, serialization_format FROM topics');
  for (const [id, topic, type, encoding] of topics) {
    const definition = String(definitions.get(type) ?? '');
    bag.describe(Number(id), { topic: String(topic), type: String(type), encoding: String(encoding), definition });
  }
  return topics.map(([id]) => Number(id)).filter((id) => Number.isInteger(id) && bag.wants(id, 0));
}

function readMessages(database: Database.Database, wanted: number[], bag: Bag, report: (share: number) => void): void {
  const messages = database
    .prepare<[number], [number, number, number, unknown]>(
      `SELECT rowid, topic_id, timestamp / 1e9,
         CASE WHEN topic_id IN (${wanted.join()}) AND length(data) <= ${LARGEST_MESSAGE_BYTES} THEN data END
       FROM messages WHERE rowid > ? ORDER BY rowid`,
    )
    .raw();
  const lastRow = lastRowOf(database);
  let [row, skip, count] = [0, 0, 0];
  while (skip <= LONGEST_SKIP_ROWS) {
    const from = row;
    try {
      for (const [id, topic, receivedS, data] of messages.iterate(row + skip)) {
        if (id <= row) continue;
        if (skip > 0) bag.damage.skipped(0);
        [row, skip] = [id, 0];
        const bytes = data instanceof Uint8Array ? unpackZstdMessage(data, LARGEST_MESSAGE_BYTES) : undefined;
        bag.add(topic, receivedS, bytes);
        if (++count % ROWS_PER_REPORT === 0) report(Math.min(1, row / lastRow));
      }
      if (skip === 0) return;
      break;
    } catch (error) {
      if (!(error instanceof Database.SqliteError)) throw error;
      skip = row > from ? 1 : Math.ceil(skip * 1.2 + 1);
    }
  }
  bag.damage.cut(0);
}

function lastRowOf(database: Database.Database): number {
  try {
    return Number(database.prepare('SELECT max(rowid) FROM messages').pluck().get());
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}
