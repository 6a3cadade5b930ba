import { crc32 } from 'node:zlib';
import { Inflate } from 'fflate';
import { inRange } from '../../../shared/decode/formats/log/byte-cursor.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, slices } from '../bytes/byte-source.ts';
import { asFile, type FileSource, fileChunks } from '../bytes/file-source.ts';
import { type Meter, meterOf, refuseExcess } from '../bytes/limits.ts';
import { couldHoldData, type Member, refuseCrowd } from './members.ts';

/** The layout is that of PKWARE's APPNOTE.TXT, sections 4.3 and 4.5.3. */
interface ZipEntry {
  path: string;
  method: number;
  encrypted: boolean;
  headerAt: number;
  packedBytes: number;
  /** NaN where a cut-off zip does not say. */
  sizeBytes: number;
  checksum: number;
}

const LOCAL_MARK = Buffer.from('PK\x03\x04', 'latin1');
const LOCAL_BYTES = 30;
const CENTRAL_BYTES = 46;
const END_BYTES = 22;
const LONGEST_COMMENT_BYTES = 0xffff;
const LARGEST_DIRECTORY_BYTES = 64 * 2 ** 20;
const LONGEST_PATH_BYTES = 1024;
const SEE_ZIP64 = 0xffffffff;
const FLAG = { encrypted: 1, sizesFollow: 8 };

function bytesAt(file: FileSource, start: number, length: number): Buffer {
  return Buffer.concat([...fileChunks(file, start, Math.min(file.sizeBytes, start + length))]);
}

function pathOf(bytes: Buffer): string {
  return String(bytes).replace(/[\\\p{Cc}]/gu, (character) => (character === '\\' ? '/' : '?'));
}

/** Undefined, or a `RangeError`, if the directory at the end is missing or damaged. */
function listedEntries(file: FileSource): ZipEntry[] | undefined {
  const tail = bytesAt(file, Math.max(0, file.sizeBytes - END_BYTES - LONGEST_COMMENT_BYTES), Infinity);
  const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  const end64 = tail.lastIndexOf('PK\x06\x06', end, 'latin1');
  const isLong = end64 >= 0 && tail.toString('latin1', end - 20, end - 16) === 'PK\x06\x07';
  const length = isLong ? Number(tail.readBigUInt64LE(end64 + 40)) : tail.readUInt32LE(end + 12);
  const start = isLong ? Number(tail.readBigUInt64LE(end64 + 48)) : tail.readUInt32LE(end + 16);
  if (end < 0 || length > LARGEST_DIRECTORY_BYTES || start + length > file.sizeBytes) return undefined;
  const directory = bytesAt(file, start, length);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length; ) {
    if (directory.toString('latin1', at, at + 4) !== 'PK\x01\x02') return undefined;
    const extraAt = at + CENTRAL_BYTES + directory.readUInt16LE(at + 28);
    const commentAt = extraAt + directory.readUInt16LE(at + 30);
    const short = [24, 20, 42].map((offset) => directory.readUInt32LE(at + offset));
    const [sizeBytes, packedBytes, headerAt] = widened(short, directory.subarray(extraAt, commentAt));
    entries.push({
      path: pathOf(directory.subarray(at + CENTRAL_BYTES, extraAt)),
      method: directory.readUInt16LE(at + 10),
      encrypted: (directory[at + 8] & FLAG.encrypted) !== 0,
      checksum: directory.readUInt32LE(at + 16),
      headerAt,
      packedBytes,
      sizeBytes,
    });
    at = commentAt + directory.readUInt16LE(at + 32);
  }
  return entries;
}

/** Numbers too large for their fields stand in order in the ZIP64 extra field. */
function widened(numbers: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let taken = 0;
  return numbers.map((value) => (value === SEE_ZIP64 ? Number(extra.readBigUInt64LE(at + 4 + 8 * taken++)) : value));
}

/** For a zip that has lost its directory: each member runs from its own header to the next. */
function scannedEntries(file: FileSource): ZipEntry[] {
  const entries: ZipEntry[] = [];
  for (let headerAt = findHeader(file, 0); headerAt < file.sizeBytes; ) {
    const header = bytesAt(file, headerAt, LOCAL_BYTES + LONGEST_PATH_BYTES);
    if (header.length < LOCAL_BYTES) break;
    const start = dataStart(file, headerAt);
    const isStated = (header[6] & FLAG.sizesFollow) === 0 && header.readUInt32LE(18) !== SEE_ZIP64;
    const next = findHeader(file, start + (isStated ? header.readUInt32LE(18) : 0));
    entries.push({
      path: pathOf(header.subarray(LOCAL_BYTES, LOCAL_BYTES + header.readUInt16LE(26))),
      method: header.readUInt16LE(8),
      encrypted: (header[6] & FLAG.encrypted) !== 0,
      checksum: isStated ? header.readUInt32LE(14) : Number.NaN,
      headerAt,
      packedBytes: isStated ? header.readUInt32LE(18) : Math.max(0, next - start),
      sizeBytes: isStated ? header.readUInt32LE(22) : Number.NaN,
    });
    headerAt = next;
  }
  return entries;
}

function findHeader(file: FileSource, from: number): number {
  let [carried, position] = [Buffer.alloc(0), from];
  for (const chunk of fileChunks(file, from, file.sizeBytes)) {
    const bytes = Buffer.concat([carried, chunk]);
    const found = bytes.indexOf(LOCAL_MARK);
    if (found >= 0) return position - carried.length + found;
    carried = bytes.subarray(1 - LOCAL_MARK.length);
    position += chunk.length;
  }
  return file.sizeBytes;
}

function dataStart(file: FileSource, headerAt: number): number {
  const header = bytesAt(file, headerAt, LOCAL_BYTES);
  if (header.length < LOCAL_BYTES) return file.sizeBytes;
  return headerAt + LOCAL_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

const METHOD = { stored: 0, deflate: 8 };

interface Zip {
  members: Member[];
  /** What all the members unpack to, as far as the zip says. */
  unpackedBytes: number;
  warning?: string;
}

/** Nothing is written under a member's name, so a path such as ../x is only a name. `weight` is how much a byte counts towards the limit. */
export function openZip(source: ByteSource, weight = 1): Zip {
  const file = { ...asFile(source), whole: source.whole };
  const listed = inRange(() => listedEntries(file));
  const entries = (listed ?? scannedEntries(file)).filter(({ path }) => !path.endsWith('/') && couldHoldData(path));
  refuseCrowd(file.name, entries.length);
  return {
    members: entries.map((entry) => {
      const meter = meterOf(source);
      return { path: entry.path, open: () => memberSource(file, entry, meter, weight) };
    }),
    unpackedBytes: entries.reduce((sum, { sizeBytes }) => sum + (sizeBytes || 0), 0),
    warning: listed ? undefined : `${file.name} is a cut-off or damaged zip file. What could be unpacked was read.`,
  };
}

function memberSource(file: FileSource, entry: ZipEntry, meter: Meter, weight: number): ByteSource {
  const name = `${file.name}/${entry.path}`;
  if (entry.encrypted) throw new UserError(`${name} is locked with a password. Unpack it first.`);
  if (entry.method !== METHOD.stored && entry.method !== METHOD.deflate) {
    throw new UserError(`${name} is packed by a method other than deflate. Unpack it first.`);
  }
  const start = dataStart(file, entry.headerAt);
  const end = Math.min(file.sizeBytes, start + entry.packedBytes);
  function* chunks(watcher?: ReadWatcher): Iterable<Uint8Array> {
    const packed = fileChunks(file, start, end, watcher);
    let [checksum, length] = [0, 0];
    for (const chunk of entry.method === METHOD.stored ? packed : inflated(packed)) {
      length += chunk.length;
      // The limits were checked against the size that the zip states.
      if (length > entry.sizeBytes) break;
      refuseExcess(name, end - start, length * weight);
      meter((end - start) * (length / entry.sizeBytes || 1), length * weight);
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.checksum && !Number.isNaN(entry.checksum)) {
      watcher?.onWarning?.(`${name} is cut off or damaged within its zip file, so some of its values may be wrong.`);
    }
  }
  const isStated = end - start === entry.packedBytes && entry.sizeBytes >= 0;
  let sizeBytes = isStated ? entry.sizeBytes : 0;
  if (!isStated) for (const chunk of chunks()) sizeBytes += chunk.length;
  return { name, sizeBytes, whole: file.whole, isUnpacked: true, chunks };
}

/** Ends where the data is damaged. */
function* inflated(packed: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const inflate = new Inflate((chunk) => ready.push(chunk));
  for (const slice of slices(packed)) {
    try {
      inflate.push(slice);
    } catch {
      return;
    }
    yield* ready.splice(0).filter(({ length }) => length > 0);
  }
}
