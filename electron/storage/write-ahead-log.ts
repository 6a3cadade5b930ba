import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { attempt } from '../files/attempt.ts';
import { PAGE_BYTES } from '../files/recording-signs.ts';

// The layout is that of "Database File Format", section 4.1, at sqlite.org. SQLite holds no lock on this file.
const HEADER = { bytes: 32, saltAt: 16, checksumAt: 24 };
const FRAME = { headerBytes: 24, pagesAfterAt: 4, saltAt: 8, checksumAt: 16 };
const FRAME_BYTES = FRAME.headerBytes + PAGE_BYTES;

export interface LogFrame {
  page: number;
  /** Where the page's content lies in the log. */
  atByte: number;
  /** The size of the database after it, on the frame that ends a commit. Otherwise 0. */
  pagesAfter: number;
  isSound: boolean;
}

export interface LogCheck {
  soundFrames: LogFrame[];
  /** How many SQLite would drop, because a frame before their end is damaged. */
  commitsBehindDamage: number;
  /** It was copied earlier than its database, and SQLite would let it hide all that came in between. */
  isOutdated: boolean;
}

export function checkLog(databasePath: string): LogCheck {
  // Measured first, so that a running recorder's log is always the later of the two.
  const databaseBytes = statSync(databasePath, { throwIfNoEntry: false })?.size ?? 0;
  const frames = readLogFrames(databasePath);
  const soundFrames = frames.filter(({ isSound }) => isSound);
  const firstDamaged = frames.findIndex(({ isSound }) => !isSound);
  const dropped = firstDamaged < 0 ? [] : frames.slice(firstDamaged);
  const lastCommit = soundFrames.findLast(({ pagesAfter }) => pagesAfter > 0);
  return {
    soundFrames,
    commitsBehindDamage: dropped.filter(({ pagesAfter }) => pagesAfter > 0).length,
    isOutdated: lastCommit !== undefined && lastCommit.pagesAfter * PAGE_BYTES < databaseBytes,
  };
}

/**
 * The frames of the `-wal` file beside a database, up to its last commit. SQLite stops without a word at the first
 * that fails its checksum. Each is checked here against the sum stored before it, so the later ones are found too.
 */
function readLogFrames(databasePath: string): LogFrame[] {
  const file = attempt(() => openSync(`${databasePath}-wal`, 'r'));
  if (file === undefined) return [];
  try {
    const read = (atByte: number, length: number): Buffer => {
      const bytes = Buffer.alloc(length);
      readSync(file, bytes, 0, length, atByte);
      return bytes;
    };
    const header = read(0, HEADER.bytes);
    const frames = checkFrames(header, Math.floor((fstatSync(file).size - HEADER.bytes) / FRAME_BYTES), read);
    // A running recorder has begun the log anew under our hands.
    return header.equals(read(0, HEADER.bytes)) ? frames : [];
  } finally {
    closeSync(file);
  }
}

function checkFrames(header: Buffer, count: number, read: (atByte: number, length: number) => Buffer): LogFrame[] {
  const startOf = (index: number): number => HEADER.bytes + index * FRAME_BYTES;
  const saltOf = (frame: Buffer): bigint => frame.readBigUInt64BE(FRAME.saltAt);
  const isCommit = (frame: Buffer): boolean => frame.readUInt32BE(FRAME.pagesAfterAt) !== 0;
  let before = header.readBigUInt64BE(HEADER.checksumAt);
  const hasSoundHeader = checksum(header.subarray(0, HEADER.checksumAt), 0n) === before;
  if (hasSoundHeader && header.readUInt32BE(8) !== PAGE_BYTES) return [];
  // The file is used again and again, and frames with another salt are left from an earlier round.
  const salt = hasSoundHeader ? header.readBigUInt64BE(HEADER.saltAt) : saltOf(read(startOf(0), FRAME.headerBytes));
  let used = count;
  for (; used > 0; used--) {
    const frame = read(startOf(used - 1), FRAME.headerBytes);
    if (saltOf(frame) === salt && isCommit(frame)) break;
  }
  const frames: LogFrame[] = [];
  if (!hasSoundHeader && used > 0) frames.push({ page: 0, atByte: 0, pagesAfter: 0, isSound: false });
  for (let index = 0; index < used; index++) {
    const frame = read(startOf(index), FRAME_BYTES);
    const stored = frame.readBigUInt64BE(FRAME.checksumAt);
    const sum = checksum(frame.subarray(FRAME.headerBytes), checksum(frame.subarray(0, FRAME.saltAt), before));
    const atByte = startOf(index) + FRAME.headerBytes;
    const [page, pagesAfter] = [frame.readUInt32BE(0), frame.readUInt32BE(FRAME.pagesAfterAt)];
    frames.push({ page, atByte, pagesAfter, isSound: sum === stored && saltOf(frame) === salt });
    before = stored;
  }
  return frames;
}

/** Two 32-bit sums in one number. The words are in the order of the machine that wrote them, which is little-endian. */
function checksum(bytes: Buffer, before: bigint): bigint {
  let [first, second] = [Number(before >> 32n), Number(before & 0xffff_ffffn)];
  for (let at = 0; at < bytes.length; at += 8) {
    first = (first + bytes.readInt32LE(at) + second) | 0;
    second = (second + bytes.readInt32LE(at + 4) + first) | 0;
  }
  return (BigInt(first >>> 0) << 32n) | BigInt(second >>> 0);
}
