import { viewOf } from '../log/byte-cursor.ts';

/** Keeps a block, in memory or on disk, and gives a way to get it back. */
export type Keep = (block: Uint8Array) => () => Uint8Array;

const FIRST_BLOCK_BYTES = 16 * 1024;
const LARGEST_BLOCK_BYTES = 256 * 1024;
const PREFIX_BYTES = 12;
/** A fix or an IMU's sample takes a few hundred bytes. What is larger than this is a picture, a scan or a map. */
export const LARGEST_MESSAGE_BYTES = 8 * 1024;

export interface StoredMessage {
  /** When the recorder received it. */
  receivedS: number;
  bytes: Uint8Array;
}

/** The messages of one topic, so that a bag is read once however often the guesser goes through them. */
export class MessageStore {
  private readonly keep: Keep;
  private readonly kept: (() => Uint8Array)[] = [];
  private block = new Uint8Array(0);
  private used = 0;

  constructor(keep: Keep) {
    this.keep = keep;
  }

  add(receivedS: number, bytes: Uint8Array): void {
    if (this.used + PREFIX_BYTES + bytes.length > this.block.length) {
      if (this.used > 0) this.kept.push(this.keep(this.block.subarray(0, this.used)));
      this.block = new Uint8Array(this.kept.length < 4 ? FIRST_BLOCK_BYTES : LARGEST_BLOCK_BYTES);
      this.used = 0;
    }
    const view = viewOf(this.block);
    view.setFloat64(this.used, receivedS);
    view.setUint32(this.used + 8, bytes.length);
    this.block.set(bytes, this.used + PREFIX_BYTES);
    this.used += PREFIX_BYTES + bytes.length;
  }

  *messages(): Generator<StoredMessage> {
    for (const fetch of [...this.kept, () => this.block.subarray(0, this.used)]) {
      const block = fetch();
      const view = viewOf(block);
      for (let at = 0; at < block.length; ) {
        const end = at + PREFIX_BYTES + view.getUint32(at + 8);
        yield { receivedS: view.getFloat64(at), bytes: block.subarray(at + PREFIX_BYTES, end) };
        at = end;
      }
    }
  }
}
