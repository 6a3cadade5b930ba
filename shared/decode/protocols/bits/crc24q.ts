/** Moved to the top of 32 bits, as the remainder is. */
const POLYNOMIAL = 0x864cfb << 8;

/** The remainder of each byte, then of each byte with one, two and three zeros after it. */
const TABLE = new Int32Array(4 * 256);
for (let i = 0; i < TABLE.length; i++) {
  let remainder = i < 256 ? i << 24 : TABLE[i - 256];
  if (i >= 256) remainder = (remainder << 8) ^ TABLE[remainder >>> 24];
  else for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ ((remainder >> 31) & POLYNOMIAL);
  TABLE[i] = remainder;
}

/** The CRC of RTCM 3, Galileo pages and GPS CNAV. It is zero over bytes that end with their own CRC. */
export function crc24q(bytes: Uint8Array, start: number, end: number): number {
  let crc = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const early = TABLE[768 + ((crc >>> 24) ^ bytes[i])] ^ TABLE[512 + (((crc >> 16) & 0xff) ^ bytes[i + 1])];
    crc = early ^ TABLE[256 + (((crc >> 8) & 0xff) ^ bytes[i + 2])] ^ TABLE[bytes[i + 3]];
  }
  for (; i < end; i++) crc = (crc << 8) ^ TABLE[(crc >>> 24) ^ bytes[i]];
  return crc >>> 8;
}
