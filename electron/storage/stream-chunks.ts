import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { type ChunkSource, unpackBatch } from './batch.ts';
import type { StoredStream } from './recording-format.ts';
import { damagedError, explainStorageError } from './storage-errors.ts';

/** Read by one query. Between queries no transaction is open, so a paused replay holds up no writer. */
const PAGE_BYTES = 1 << 16;

/**
 * SQLite joins the batches of a page, since handing over each small blob costs more than all the rest. Each row must
 * agree with the entry of the index that led to it: a flipped bit there leads to another batch with a sound checksum.
 */
const PAGE_QUERY = `
  SELECT
    '[' || group_concat(concat_ws(',', offset_bytes, crc32, coalesce(length(arrivals), 0), length(bytes))) || ']' AS layout,
    CAST(group_concat(concat(arrivals, bytes), '') AS BLOB) AS joined
  FROM (
    SELECT own.* FROM batches entry CROSS JOIN batches own NOT INDEXED ON own.id = entry.id
    WHERE entry.recording = ? AND entry.stream = ? AND entry.offset_bytes >= ? AND entry.offset_bytes < ?
      AND +own.recording = +entry.recording AND +own.stream = +entry.stream
    ORDER BY entry.offset_bytes)`;
/** Finds the end of a stream that the index has lost, which would otherwise go unnoticed. */
const LATER_BATCH_QUERY = `
  SELECT 1 FROM batches NOT INDEXED WHERE recording = :recording AND stream = :stream AND id > coalesce((
    SELECT id FROM batches WHERE recording = :recording AND stream = :stream ORDER BY offset_bytes DESC LIMIT 1), 0)`;
const NUMBERS_PER_BATCH = 4;

type Page = { layout: string; joined: Uint8Array } | { layout: null; joined: null };

/** The chunks of one stream from a time on. */
export function streamChunks(
  path: string,
  database: Database,
  recording: number,
  stored: StoredStream,
  fromS: number,
): ChunkSource {
  const batches = soundBatches(path, database, recording, stored, fromS);
  let batch: ChunkSource | undefined;
  let isEarly = true;
  return () => {
    for (;;) {
      const chunk = batch?.();
      if (chunk) {
        isEarly &&= chunk.elapsedS < fromS;
        if (!isEarly) return chunk;
      } else {
        batch = batches.next().value;
        if (!batch) return undefined;
      }
    }
  };
}

/** From the batch that holds a time on, with a check that none is altered or missing. */
function* soundBatches(
  path: string,
  database: Database,
  recording: number,
  stored: StoredStream,
  fromS: number,
): Generator<ChunkSource, undefined> {
  const { stream, sizeBytes, name } = stored;
  try {
    const query = database.prepare<number[], Page>(PAGE_QUERY);
    if (database.prepare(LATER_BATCH_QUERY).get({ recording, stream }))
      throw damagedError(path, `the end of ${name} is missing from the index`);
    for (let offsetBytes = fromS > 0 ? offsetAt(database, recording, stored, fromS) : 0; offsetBytes < sizeBytes; ) {
      const endBytes = Math.min(offsetBytes + PAGE_BYTES, sizeBytes);
      const page = query.get(recording, stream, offsetBytes, endBytes);
      const batches: ChunkSource[] = [];
      if (page?.joined) offsetBytes = unpackPage(stream, offsetBytes, JSON.parse(page.layout), page.joined, batches);
      if (offsetBytes < endBytes)
        throw damagedError(path, `the data of ${name} fails its check at byte ${offsetBytes}`);
      yield* batches;
    }
  } catch (error) {
    throw explainStorageError(path, error);
  }
}

/** Stops at the first batch that is not as it was written. Gives the offset that it has reached. */
function unpackPage(
  stream: number,
  startBytes: number,
  layout: number[],
  joined: Uint8Array,
  into: ChunkSource[],
): number {
  let reachedBytes = startBytes;
  for (let i = 0, at = 0; i < layout.length; i += NUMBERS_PER_BATCH) {
    const [offsetBytes, checksum, arrivalsLength, length] = layout.slice(i, i + NUMBERS_PER_BATCH);
    const batch = joined.subarray(at, at + arrivalsLength + length);
    if (offsetBytes !== reachedBytes || !(length > 0) || checksum !== crc32(batch)) break;
    into.push(unpackBatch(stream, batch, arrivalsLength));
    reachedBytes += length;
    at += batch.length;
  }
  return reachedBytes;
}

/** The offset of the first batch that ends at or after a time, by bisection. */
function offsetAt(database: Database, recording: number, stream: StoredStream, timeS: number): number {
  const batchFrom = database.prepare<[number, number, number], { offset_bytes: number; end_s: number | null }>(
    `SELECT offset_bytes, end_s FROM batches WHERE recording = ? AND stream = ? AND offset_bytes >= ?
     ORDER BY offset_bytes LIMIT 1`,
  );
  let found = stream.sizeBytes;
  for (let low = 0, high = found; low < high; ) {
    const middle = Math.floor((low + high) / 2);
    const batch = batchFrom.get(recording, stream.stream, middle);
    if (batch && (batch.end_s ?? timeS) < timeS) low = batch.offset_bytes + 1;
    else {
      found = batch?.offset_bytes ?? found;
      high = middle;
    }
  }
  return found;
}
