/** `readShort` looks at four bytes, so a buffer needs this many after the one that holds its last bit. */
const SPARE_BYTES = 3;
const LONGEST_SHORT = 24;

/** A zeroed buffer that is safe to read up to its last bit. */
export function bitBuffer(bits: number): Uint8Array {
  return new Uint8Array(((bits + 7) >> 3) + SPARE_BYTES);
}

/** An unsigned field of 1 to 24 bits, most significant bit first. */
export function readShort(bytes: Uint8Array, startBit: number, bits: number): number {
  const at = startBit >> 3;
  const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  return (word << (startBit & 7)) >>> (32 - bits);
}

/** An unsigned field of 1 to 48 bits. */
export function readUnsigned(bytes: Uint8Array, startBit: number, bits: number): number {
  if (bits <= LONGEST_SHORT) return readShort(bytes, startBit, bits);
  const highBits = bits - LONGEST_SHORT;
  return readShort(bytes, startBit, highBits) * 0x1000000 + readShort(bytes, startBit + highBits, LONGEST_SHORT);
}

/** Replaces a field of up to 48 bits with the low bits of a whole number, in two's complement. */
export function writeBits(bytes: Uint8Array, startBit: number, bits: number, value: number): void {
  let rest = value;
  for (let endBit = startBit + bits; endBit > startBit; ) {
    const shift = -endBit & 7;
    const count = Math.min(8 - shift, endBit - startBit);
    const mask = ((1 << count) - 1) << shift;
    const at = (endBit - 1) >> 3;
    bytes[at] = (bytes[at] & ~mask) | ((rest << shift) & mask);
    rest = Math.floor(rest / (1 << count));
    endBit -= count;
  }
}

export function copyBits(from: Uint8Array, fromBit: number, to: Uint8Array, toBit: number, bits: number): void {
  for (let done = 0; done < bits; done += LONGEST_SHORT) {
    const count = Math.min(LONGEST_SHORT, bits - done);
    writeBits(to, toBit + done, count, readShort(from, fromBit + done, count));
  }
}

/** 1 if an odd number of the 32 bits are set. */
export function parityOf(word: number): number {
  let folded = word ^ (word >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return (0x6996 >>> (folded & 15)) & 1;
}
