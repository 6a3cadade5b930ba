import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import type { Keep } from '../../../shared/decode/formats/ros/message-store.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { refuseExcess } from '../bytes/limits.ts';
import { spoolToFile } from '../bytes/spool.ts';

const MOST_IN_MEMORY_BYTES = 32 * 2 ** 20;

/** Lends room for the messages that are picked out of a bag: memory first, and then a temporary file. */
export function withScratch(bag: ByteSource, work: (keep: Keep) => void): void {
  let keptBytes = 0;
  let spill: { path: string; file: number; sizeBytes: number } | undefined;
  try {
    work((block) => {
      keptBytes += block.length;
      refuseExcess(bag.name, bag.sizeBytes, keptBytes);
      if (keptBytes <= MOST_IN_MEMORY_BYTES) return () => block;
      spill ??= openSpill(bag.name);
      writeFileSync(spill.file, block);
      spill.sizeBytes += block.length;
      return fetcher(spill.file, spill.sizeBytes - block.length, block.length);
    });
  } finally {
    if (spill) closeSync(spill.file);
    if (spill) rmSync(spill.path);
  }
}

function openSpill(name: string): { path: string; file: number; sizeBytes: number } {
  const { path } = spoolToFile(name, []);
  return { path, file: openSync(path, 'a+'), sizeBytes: 0 };
}

/** A function of its own, so that what it gives does not hold on to the block. */
function fetcher(file: number, position: number, length: number): () => Uint8Array {
  return () => {
    const block = new Uint8Array(length);
    readSync(file, block, 0, length, position);
    return block;
  };
}
