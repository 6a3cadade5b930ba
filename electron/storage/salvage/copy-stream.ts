import { type Batch, packBatch, unpackBatch } from '../batch.ts';
import type { Chunk } from '../recording-format.ts';
import { type FoundBatch, readFoundBatch } from './carve-rows.ts';
import type { Pages } from './pages.ts';
import { endOf, type PlacedStream } from './place-batches.ts';

const LF = 0x0a;
/** A row costs far more than its bytes, so a port's small batches are joined up to this. */
const JOINED_BYTES = 1 << 14;
const SAMPLE_BYTES = 1 << 14;
/** Sentences, UBX or RTCM, whose checksums show where two pieces were joined. */
const CHECKED_MESSAGE = /\$[A-Z]{5},[^$]*\*[\dA-F]{2}|\xb5\x62|\xd3\0.[\x3e-\x47]/gs;
const LEAST_CHECKED_MESSAGES = 8;

/** A stretch of a stream that is gone. A file has no times, and its are 0. */
export interface Hole {
  startS: number;
  /** Null at the end of the stream. */
  endS: number | null;
}

export function chunksOf({ arrivals, bytes }: Batch): Chunk[] {
  const chunks: Chunk[] = [];
  unpackBatch(0, Buffer.concat(arrivals ? [arrivals, bytes] : [bytes]), arrivals?.length ?? 0, chunks);
  return chunks;
}

/** The first chunk after a hole is marked, so that no message is completed across it. */
export function copyPort(pages: Pages, { batches, lacksEnd }: PlacedStream, append: (batch: Batch) => void): Hole[] {
  const holes: Hole[] = [];
  const waiting: Chunk[] = [];
  let [nextByte, lastS, waitingBytes] = [0, 0, 0];
  for (const found of batches) {
    const chunks = chunksOf(readFoundBatch(pages, found));
    if (found.offsetBytes > nextByte) {
      chunks[0].afterBreak = true;
      holes.push({ startS: lastS, endS: chunks[0].elapsedS });
    }
    for (const chunk of chunks) waiting.push(chunk);
    waitingBytes += found.length;
    if (waitingBytes >= JOINED_BYTES || found === batches.at(-1)) {
      append(packBatch(waiting.splice(0)));
      waitingBytes = 0;
    }
    [nextByte, lastS] = [endOf(found), chunks[chunks.length - 1].elapsedS];
  }
  return lacksEnd ? [...holes, { startS: lastS, endS: null }] : holes;
}

/**
 * A file has no mark for a break, so what follows a hole is kept only where joining it on cannot make a false record:
 * checked messages, and whole lines under their header. Of anything else, such as a packed file, only the beginning is.
 */
export function copyFile(pages: Pages, { batches, lacksEnd }: PlacedStream, append: (batch: Batch) => void): Hole[] {
  const bytesOf = (found: FoundBatch): Buffer => readFoundBatch(pages, found).bytes as Buffer;
  const sample = batches.length > 0 ? bytesOf(batches[0]).toString('latin1', 0, SAMPLE_BYTES) : '';
  const isText = !/[^\t-\r -\xff]/.test(sample);
  const isChecked = (sample.match(CHECKED_MESSAGE)?.length ?? 0) >= LEAST_CHECKED_MESSAGES;
  const mayResume = isChecked || (isText && batches[0]?.offsetBytes === 0);
  const hole: Hole = { startS: 0, endS: 0 };
  const holes: Hole[] = [];
  for (const [i, found] of batches.entries()) {
    const followsHole = found.offsetBytes > (i > 0 ? endOf(batches[i - 1]) : 0);
    const precedesHole = i + 1 < batches.length ? batches[i + 1].offsetBytes > endOf(found) : lacksEnd;
    if (followsHole && !mayResume) return [{ startS: 0, endS: null }];
    if (followsHole) holes.push(hole);
    let bytes = bytesOf(found);
    if (isText && precedesHole) bytes = bytes.subarray(0, bytes.lastIndexOf(LF) + 1);
    if (isText && followsHole) bytes = bytes.subarray(bytes.indexOf(LF) + 1 || bytes.length);
    append({ arrivals: null, bytes });
  }
  return lacksEnd ? [...holes, { startS: 0, endS: null }] : holes;
}
