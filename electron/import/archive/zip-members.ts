import { crc32 } from 'node:zlib';
import { Inflate } from 'fflate';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, slices } from '../bytes/byte-source.ts';
import { asFile, type FileSource, fileChunks } from '../bytes/file-source.ts';
import { type Meter, meterOf, refuseExcess } from '../bytes/limits.ts';
import { couldHoldData, type Member, refuseCrowd } from './members.ts';
import { dataStart, listedEntries, scannedEntries, type ZipEntry } from './zip-directory.ts';

const METHOD = { stored: 0, deflate: 8 };

export interface Zip {
  members: Member[];
  /** What all the members unpack to, as far as the zip says. */
  unpackedBytes: number;
  warning?: string;
}

/** Nothing is written under a member's name, so a path such as ../x is only a name. `weight` is how much a byte counts towards the limit. */
export function openZip(source: ByteSource, weight = 1): Zip {
  const file = { ...asFile(source), whole: source.whole };
  const listed = listedEntries(file);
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
  const origin = { whole: file.whole, isUnpacked: true };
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
  if (end - start === entry.packedBytes && entry.sizeBytes >= 0)
    return { name, sizeBytes: entry.sizeBytes, ...origin, chunks };
  let sizeBytes = 0;
  for (const chunk of chunks()) sizeBytes += chunk.length;
  return { name, sizeBytes, ...origin, chunks };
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
