import { type FileSource, fileChunks } from '../bytes/file-source.ts';

/** The layout is that of PKWARE's APPNOTE.TXT, sections 4.3 and 4.5.3. */
export interface ZipEntry {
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
  return bytes
    .toString()
    .replaceAll('\\', '/')
    .replace(/\p{Cc}/gu, '?');
}

/** Undefined if the directory at the end is missing or damaged. */
export function listedEntries(file: FileSource): ZipEntry[] | undefined {
  try {
    const tail = bytesAt(file, Math.max(0, file.sizeBytes - END_BYTES - LONGEST_COMMENT_BYTES), Infinity);
    const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
    const end64 = tail.lastIndexOf('PK\x06\x06', end, 'latin1');
    const isLong = end64 >= 0 && tail.toString('latin1', end - 20, end - 16) === 'PK\x06\x07';
    const length = isLong ? Number(tail.readBigUInt64LE(end64 + 40)) : tail.readUInt32LE(end + 12);
    const start = isLong ? Number(tail.readBigUInt64LE(end64 + 48)) : tail.readUInt32LE(end + 16);
    if (end < 0 || length > LARGEST_DIRECTORY_BYTES || start + length > file.sizeBytes) return undefined;
    return readDirectory(bytesAt(file, start, length));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function readDirectory(directory: Buffer): ZipEntry[] | undefined {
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
export function scannedEntries(file: FileSource): ZipEntry[] {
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

export function dataStart(file: FileSource, headerAt: number): number {
  const header = bytesAt(file, headerAt, LOCAL_BYTES);
  if (header.length < LOCAL_BYTES) return file.sizeBytes;
  return headerAt + LOCAL_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}
