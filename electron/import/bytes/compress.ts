import type { ReadWatcher } from './byte-source.ts';

const HEADER_BYTES = 3;
const FLAGS = { widestCode: 0x1f, canClear: 0x80 };
const NARROWEST_BITS = 9;
const WIDEST_BITS = 16;
const CLEAR = 256;
const CODES_PER_GROUP = 8;
const OUTPUT_BYTES = 256 * 1024;

/** A .Z file of Unix compress, which is how the GNSS archives kept RINEX until 2020. */
export function* uncompress(name: string, packed: Iterable<Uint8Array>, watcher?: ReadWatcher): Iterable<Uint8Array> {
  let table: CodeTable | undefined;
  let output = new Uint8Array(OUTPUT_BYTES + 2 ** WIDEST_BITS);
  let [packedBytes, length, held, heldBits] = [0, 0, 0, 0];
  for (const chunk of packed) {
    for (const byte of chunk) {
      if (++packedBytes === HEADER_BYTES) table = new CodeTable(byte);
      if (!table || packedBytes === HEADER_BYTES) continue;
      held |= byte << heldBits;
      heldBits += 8;
      const { bits } = table;
      if (heldBits < bits) continue;
      const written = table.expand(held & ((1 << bits) - 1), output, length);
      [held, heldBits] = [held >> bits, heldBits - bits];
      if (written === undefined) {
        watcher?.onWarning?.(`${name} is a damaged .Z file. What could be unpacked was read.`);
        yield output.subarray(0, length);
        return;
      }
      length += written;
      if (length < OUTPUT_BYTES) continue;
      yield output.subarray(0, length);
      [output, length] = [new Uint8Array(output.length), 0];
    }
  }
  yield output.subarray(0, length);
}

/** Lempel-Ziv-Welch: each code stands for an earlier code's bytes and one more. */
class CodeTable {
  private readonly prefixes = new Uint16Array(2 ** WIDEST_BITS);
  private readonly lastBytes = Uint8Array.from({ length: 2 ** WIDEST_BITS }, (_, code) => code);
  private readonly lengths = new Uint16Array(2 ** WIDEST_BITS).fill(1);
  private readonly widestBits: number;
  private readonly firstFree: number;
  private free: number;
  private previous = -1;
  private previousFirstByte = 0;
  private taken = 0;
  /** Codes are written in groups of eight, and a new width waits for the next group. */
  private pendingBits: number | undefined;
  bits = NARROWEST_BITS;

  constructor(flags: number) {
    this.widestBits = Math.min(WIDEST_BITS, flags & FLAGS.widestCode);
    this.firstFree = flags & FLAGS.canClear ? CLEAR + 1 : CLEAR;
    this.free = this.firstFree;
  }

  /** Writes what the code stands for, and gives how many bytes that is. Undefined for a code that cannot be. */
  expand(code: number, output: Uint8Array, at: number): number | undefined {
    const length = this.pendingBits === undefined ? this.write(code, output, at) : 0;
    if (++this.taken % CODES_PER_GROUP === 0 && this.pendingBits !== undefined) {
      [this.bits, this.pendingBits] = [this.pendingBits, undefined];
    }
    return length;
  }

  private write(code: number, output: Uint8Array, at: number): number | undefined {
    const { prefixes, lastBytes, lengths, previous, free } = this;
    if (code === CLEAR && this.firstFree > CLEAR) {
      [this.free, this.previous, this.pendingBits] = [this.firstFree, -1, NARROWEST_BITS];
      return 0;
    }
    if (code > free || (code === free && previous < 0)) return undefined;
    const grows = previous >= 0 && free < 2 ** this.widestBits;
    if (grows)
      [prefixes[free], lengths[free], lastBytes[free]] = [previous, lengths[previous] + 1, this.previousFirstByte];
    for (let i = lengths[code] - 1, link = code; i >= 0; i--, link = prefixes[link]) output[at + i] = lastBytes[link];
    if (grows) lastBytes[this.free++] = output[at];
    [this.previous, this.previousFirstByte] = [code, output[at]];
    if (this.free === 2 ** this.bits && this.bits < this.widestBits) this.pendingBits = this.bits + 1;
    return lengths[code];
  }
}
