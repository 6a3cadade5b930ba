import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import type { Bag, Unpacker } from '../../../shared/decode/formats/ros/bag.ts';
import { readMcap } from '../../../shared/decode/formats/ros/mcap.ts';
import { readBag } from '../../../shared/decode/formats/ros/read-bag.ts';
import { readRos1Bag } from '../../../shared/decode/formats/ros/ros1-bag.ts';
import type { RecordSink } from '../../../shared/model/sink.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { withScratch } from './scratch.ts';
import { unpackChunk } from './unpack-chunk.ts';

const UNPACKER: Unpacker = { unpack: unpackChunk, crc32 };

export const STREAMED_BAGS = {
  'ROS 1 bag': (chunks: Iterable<Uint8Array>) => (bag: Bag) => readRos1Bag(chunks, bag, UNPACKER),
  MCAP: (chunks: Iterable<Uint8Array>) => (bag: Bag) => readMcap(chunks, bag, UNPACKER),
};

export function decodeBag(
  source: ByteSource,
  fill: (bag: Bag) => void,
  sink: RecordSink,
  options: ReadingOptions,
): void {
  withScratch(source, (keep) => readBag(basename(source.name), fill, sink, { ...options, keep }));
}
