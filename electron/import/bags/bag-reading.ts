import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import { ByteCursor } from '../../../shared/decode/formats/log/byte-cursor.ts';
import { type Bag, LARGEST_CHUNK_BYTES, type Unpacker } from '../../../shared/decode/formats/ros/bag.ts';
import { readMcap } from '../../../shared/decode/formats/ros/mcap.ts';
import { readBag } from '../../../shared/decode/formats/ros/read-bag.ts';
import { readRos1Bag } from '../../../shared/decode/formats/ros/ros1-bag.ts';
import type { Keep } from '../../../shared/decode/formats/ros/topic.ts';
import type { RecordSink } from '../../../shared/model/sink.ts';
import type { ByteSource, ReadWatcher } from '../bytes/byte-source.ts';
import { spoolToFile } from '../bytes/file-source.ts';
import { type Meter, meterOf } from '../bytes/limits.ts';
import { unpackChunk } from './unpack-chunk.ts';

const MOST_IN_MEMORY_BYTES = 32 * 2 ** 20;

type Decode = (chunks: Iterable<Uint8Array>, sink: RecordSink, watcher?: ReadWatcher) => void;

export async function bagDecoder(format: string, source: ByteSource, options: ReadingOptions): Promise<Decode> {
  const database = format === 'ROS 2 bag' && (await import('./ros2-database.ts'));
  const readStream = format === 'MCAP' ? readMcap : readRos1Bag;
  const meter = meterOf(source);
  // Its messages may be packed one by one, and are not read in the order of the file.
  if (database) meter(source.sizeBytes, 0);
  return (chunks, sink, watcher) => {
    const fill = (bag: Bag): void => {
      if (database) database.readRos2Database(source, bag, watcher);
      else readStream(new ByteCursor(chunks), bag, meteredUnpacker(source.name, meter, sink));
    };
    withScratch(source, meter, (keep) => readBag(basename(source.name), fill, sink, { ...options, keep }));
  };
}

function meteredUnpacker(name: string, meter: Meter, sink: RecordSink): Unpacker {
  let [packedBytes, unpackedBytes, failures] = [0, 0, 0];
  return {
    crc32,
    unpack(method, packed, sizeBytes) {
      if (sizeBytes > LARGEST_CHUNK_BYTES)
        sink.warn(
          `${name} has a chunk of more than the limit of ${LARGEST_CHUNK_BYTES / 2 ** 20} MiB, which was skipped.`,
        );
      const bytes = unpackChunk(method, packed, sizeBytes);
      packedBytes += packed.length;
      // A chunk that fails may have done all its work first. The first may instead have a damaged size.
      unpackedBytes += bytes?.length ?? (failures++ > 0 && sizeBytes <= LARGEST_CHUNK_BYTES ? sizeBytes : 0);
      meter(packedBytes, unpackedBytes);
      return bytes;
    },
  };
}

/** Lends room for the messages that are picked out of a bag: memory first, and then a temporary file. */
function withScratch(bag: ByteSource, meter: Meter, work: (keep: Keep) => void): void {
  let [keptBytes, spilledBytes] = [0, 0];
  let [path, file]: [string?, number?] = [];
  try {
    work((block) => {
      keptBytes += block.length;
      meter(0, keptBytes);
      if (keptBytes <= MOST_IN_MEMORY_BYTES) return () => block;
      path ??= spoolToFile(bag.name, []).path;
      file ??= openSync(path, 'a+');
      writeFileSync(file, block);
      spilledBytes += block.length;
      return fetcher(file, spilledBytes - block.length, block.length);
    });
  } finally {
    if (file !== undefined) closeSync(file);
    if (path) rmSync(path);
  }
}

/** A function of its own, so that what it gives does not hold on to the block. */
function fetcher(file: number, position: number, length: number): () => Uint8Array {
  return () => {
    const block = new Uint8Array(length);
    readSync(file, block, 0, length, position);
    return block;
  };
}
