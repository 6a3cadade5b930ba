const POLYNOMIAL = 0x1864cfb;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 16;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder & 0x800000 ? POLYNOMIAL : 0);
  return remainder;
});

/** The CRC of RTCM 3, Galileo pages and GPS CNAV. It is zero over bytes that end with their own CRC. */
export function crc24q(bytes: Uint8Array, start: number, end: number): number {
  let crc = 0;
  for (let i = start; i < end; i++) crc = ((crc << 8) & 0xffffff) ^ TABLE[(crc >> 16) ^ bytes[i]];
  return crc;
}
