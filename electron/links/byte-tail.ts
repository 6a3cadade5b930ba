import type { TextLine } from '../../shared/contract/link.ts';
import { labelledNumbers } from '../../shared/decode/protocols/compass/plain-line.ts';

const TAIL_BYTES = 1 << 16;
const TEXT_BYTES = 1024;
const MOST_TEXT_LINES = 5;
/** Printable ASCII without the mark of a sentence, and the degree and micro signs. */
const PLAIN_LINE = /^[\t -#%-~Â°µ]+$/;

/** The latest bytes of a stream, in fixed memory. */
export class ByteTail {
  totalBytes = 0;
  private readonly buffer = Buffer.alloc(2 * TAIL_BYTES);
  private length = 0;

  push(bytes: Uint8Array): void {
    this.totalBytes += bytes.length;
    const kept = bytes.length > TAIL_BYTES ? bytes.subarray(-TAIL_BYTES) : bytes;
    if (this.length + kept.length > this.buffer.length) {
      this.buffer.copyWithin(0, this.length - TAIL_BYTES, this.length);
      this.length = TAIL_BYTES;
    }
    this.buffer.set(kept, this.length);
    this.length += kept.length;
  }

  bytes(fromByte = 0): Uint8Array {
    const count = Math.min(TAIL_BYTES, this.length, this.totalBytes - fromByte);
    return new Uint8Array(this.buffer.subarray(this.length - count, this.length));
  }

  textLines(): TextLine[] {
    const text = this.buffer.toString('latin1', Math.max(0, this.length - TEXT_BYTES), this.length);
    const wholeLines = text.split(/[\r\n]+/).slice(1, -1);
    return wholeLines
      .filter((line) => PLAIN_LINE.test(line) && /\d/.test(line) && !line.startsWith('{"class"'))
      .slice(-MOST_TEXT_LINES)
      .map((line) => ({ text: line.replaceAll('Â', ''), numbers: labelledNumbers(line).map(({ value }) => value) }))
      .filter(({ numbers }) => numbers.length > 0);
  }
}
