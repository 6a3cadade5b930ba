import { type Batch, packBatch, unpackBatch } from '../batch.ts';
import type { Chunk } from '../recording-format.ts';
import type { BatchKey, CarvedRows, FoundBatch } from './carve-rows.ts';

const LF = 0x0a;
/** A row costs far more than its bytes, so a port's small batches are joined up to this. */
const JOINED_BYTES = 1 << 14;
const SAMPLE_BYTES = 1 << 14;
/** Sentences, UBX or RTCM, whose checksums show where two pieces were joined. */
const CHECKED_MESSAGE = /\$[A-Z]{5},[^$]*\*[\dA-F]{2}|\xb5\x62|\xd3\0.[\x3e-\x47]/gs;
const LEAST_CHECKED_MESSAGES = 8;

/** A stretch of a stream that is gone. A file has no times, and its are 0. */
interface Hole {
  startS: number;
  /** Null at the end of the stream. */
  endS: number | null;
}

export function chunksOf({ arrivals, bytes }: Batch): Chunk[] {
  const chunks: Chunk[] = [];
  const next = unpackBatch(0, Buffer.concat(arrivals ? [arrivals, bytes] : [bytes]), arrivals?.length ?? 0);
  for (let chunk = next(); chunk; chunk = next()) chunks.push(chunk);
  return chunks;
}

/** The first chunk after a hole is marked, so that no message is completed across it. */
export function copyPort({ batches, lacksEnd }: PlacedStream, append: (batch: Batch) => void): Hole[] {
  const holes: Hole[] = [];
  const waiting: Chunk[] = [];
  let [nextByte, lastS, waitingBytes] = [0, 0, 0];
  for (const found of batches) {
    const chunks = chunksOf(found.read());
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
export function copyFile({ batches, lacksEnd }: PlacedStream, append: (batch: Batch) => void): Hole[] {
  const sample = batches.length > 0 ? (batches[0].read().bytes as Buffer).toString('latin1', 0, SAMPLE_BYTES) : '';
  const isText = !/[^\t-\r -\xff]/.test(sample);
  const isChecked = (sample.match(CHECKED_MESSAGE)?.length ?? 0) >= LEAST_CHECKED_MESSAGES;
  const mayResume = isChecked || (isText && batches[0]?.offsetBytes === 0);
  const holes: Hole[] = [];
  for (const [i, found] of batches.entries()) {
    const followsHole = found.offsetBytes > (i > 0 ? endOf(batches[i - 1]) : 0);
    const precedesHole = i + 1 < batches.length ? batches[i + 1].offsetBytes > endOf(found) : lacksEnd;
    if (followsHole && !mayResume) return [{ startS: 0, endS: null }];
    if (followsHole) holes.push({ startS: 0, endS: 0 });
    let { bytes } = found.read();
    if (isText && precedesHole) bytes = bytes.subarray(0, bytes.lastIndexOf(LF) + 1);
    if (isText && followsHole) bytes = bytes.subarray(bytes.indexOf(LF) + 1 || bytes.length);
    append({ arrivals: null, bytes });
  }
  return lacksEnd ? [...holes, { startS: 0, endS: null }] : holes;
}

export interface PlacedStream {
  recording: number;
  stream: number;
  /** Sound, in order, and with holes where some are missing. */
  batches: FoundBatch[];
  /** Something shows that there was more after the last of them. */
  lacksEnd: boolean;
}

/**
 * Gives each sound batch to its stream. A flipped bit can make a compass's batch claim to be the receiver's, so a claim
 * counts only if the index agrees. Where the index is lost it must join a neighbour, and where it disagrees, both.
 */
export function placeBatches({ batches, index }: CarvedRows): PlacedStream[] {
  const streamOf = ({ recording, stream }: BatchKey): string => `${recording} ${stream}`;
  const indexed = Map.groupBy(index.values(), streamOf);
  return [...Map.groupBy(batches, streamOf)].flatMap(([name, claims]) => {
    const placed = placeInStream(claims, index);
    const { recording, stream } = claims[0];
    const endBytes = placed.length > 0 ? endOf(placed[placed.length - 1]) : 0;
    const lacksEnd = [claims, indexed.get(name) ?? []].some((keys) => keys.some((key) => key.offsetBytes >= endBytes));
    return { recording, stream, batches: placed, lacksEnd };
  });
}

function placeInStream(found: FoundBatch[], index: CarvedRows['index']): FoundBatch[] {
  const claims = found.filter(({ isSound }) => isSound);
  const starts = new Set(claims.map(({ offsetBytes }) => offsetBytes));
  const ends = new Set([0, ...claims.map(endOf)]);
  const trust = (batch: FoundBatch): number => {
    const key = index.get(batch.rowid);
    const [joinsEarlier, joinsLater] = [ends.has(batch.offsetBytes), starts.has(endOf(batch))];
    if (!key) return joinsEarlier || joinsLater ? 2 : 0;
    if (key.recording === batch.recording && key.stream === batch.stream && key.offsetBytes === batch.offsetBytes)
      return 3;
    return joinsEarlier && joinsLater ? 1 : 0;
  };
  const ranked = claims
    .map((batch) => ({ batch, trust: trust(batch) }))
    .filter(({ trust }) => trust > 0)
    .sort((a, b) => a.batch.offsetBytes - b.batch.offsetBytes || b.trust - a.trust);

  const placed: typeof ranked = [];
  for (const claim of ranked) {
    const rival = placed.at(-1);
    if (!rival || endOf(rival.batch) <= claim.batch.offsetBytes) placed.push(claim);
    else if (claim.trust > rival.trust) placed[placed.length - 1] = claim;
  }
  return placed.map(({ batch }) => batch);
}

function endOf({ offsetBytes, length }: FoundBatch): number {
  return offsetBytes + length;
}
