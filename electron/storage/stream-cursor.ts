import type { Database, Statement } from 'better-sqlite3';
import { batchChecksum, unpackBatch } from './batch.ts';
import type { Chunk, StoredStream } from './recording-format.ts';
import { damagedError, withStorageErrors } from './storage-errors.ts';

/** Read by one query. Between queries no transaction is open, so a paused replay holds up no writer. */
const PAGE_BYTES = 1 << 15;

type BatchRow = [offsetBytes: number, checksum: number, arrivals: Uint8Array | null, bytes: Uint8Array];

/** Walks through the chunks of one stream, checking that none is altered or missing. */
export class StreamCursor {
  /** Undefined after the last. */
  head: Chunk | undefined;
  private page: Chunk[] = [];
  private index = 0;
  private offsetBytes: number;
  private readonly readPage: () => void;

  constructor(path: string, database: Database, recording: number, stream: StoredStream, fromS: number) {
    const query = database
      .prepare(
        `SELECT offset_bytes, crc32, arrivals, bytes FROM batches
         WHERE recording = ${recording} AND stream = ${stream.stream} AND offset_bytes >= ? AND offset_bytes < ?
         ORDER BY offset_bytes`,
      )
      .raw() as Statement<[number, number], BatchRow>;
    this.readPage = (): void => {
      const endBytes = Math.min(this.offsetBytes + PAGE_BYTES, stream.sizeBytes);
      for (const [offsetBytes, checksum, arrivals, bytes] of withStorageErrors(path, () =>
        query.all(this.offsetBytes, endBytes),
      )) {
        const batch = { arrivals, bytes };
        if (offsetBytes !== this.offsetBytes || !(bytes instanceof Uint8Array)) break;
        if (checksum !== batchChecksum(batch)) break;
        unpackBatch(stream.stream, batch, this.page);
        this.offsetBytes += bytes.length;
      }
      if (this.offsetBytes < endBytes) {
        throw damagedError(path, `the data of ${stream.name} fails its check at byte ${this.offsetBytes}`);
      }
    };
    this.offsetBytes = fromS > 0 ? offsetAt(database, recording, stream, fromS) : 0;
    do this.advance();
    while (this.head && this.head.elapsedS < fromS);
  }

  advance(): void {
    if (this.index === this.page.length) {
      this.page = [];
      this.index = 0;
      this.readPage();
    }
    this.head = this.page[this.index++];
  }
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
