import { crc32 } from 'node:zlib';
import { StreamDecoder } from '../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { KeepingSink, logOf } from '../../../support/device-log.ts';

class InertialSink extends KeepingSink {
  override wants = { fixes: true, sky: true, observations: false, inertial: true };
  inertials = [];
  identity = {};

  override inertial(sample) {
    this.inertials.push(sample);
  }

  override device(facts) {
    Object.assign(this.identity, facts);
  }
}

/** As `decode`, and keeps the inertial samples and what the device says of itself. */
export function decodeAll(log, chunkBytes = Number.POSITIVE_INFINITY) {
  const bytes = logOf(log);
  const sink = new InertialSink();
  const decoder = new StreamDecoder(sink);
  for (let at = 0; at < bytes.length; at += chunkBytes) decoder.push(bytes.subarray(at, at + chunkBytes), Number.NaN);
  decoder.finish();
  return sink;
}

/** Noon on 15 March 2024 is this GPS time. */
export const NOON = { week: 2305, towS: 475_218 };

/** `values` are [offset, Buffer's name of the type, value]. */
export function packed(length: number, values) {
  const bytes = Buffer.alloc(length);
  for (const [at, type, value] of values) bytes[`write${type}`](value, at);
  return bytes;
}

export function sbfBlock(number: number, length: number, values, second = 0) {
  const time = [
    [8, 'UInt32LE', (NOON.towS + second) * 1000],
    [12, 'UInt16LE', NOON.week],
  ];
  return withSbfCrc(
    packed(length, [[0, 'UInt16BE', 0x2440], [4, 'UInt16LE', number], [6, 'UInt16LE', length], ...time, ...values]),
  );
}

/** Bit by bit, so that it checks the product's table. */
export function withSbfCrc(block: Buffer) {
  let crc = 0;
  for (const byte of block.subarray(4)) {
    for (let bit = 7; bit >= 0; bit--) crc = ((crc << 1) & 0xffff) ^ (((crc >> 15) ^ (byte >> bit)) & 1 ? 0x1021 : 0);
  }
  block.writeUInt16LE(crc, 2);
  return block;
}

/** With zlib's CRC, less its two inversions. */
export function asciiLog(text: string) {
  return `${text}*${(~crc32(text.slice(1), 0xffffffff) >>> 0).toString(16).padStart(8, '0')}\r\n`;
}

export function novatelLog(name: string, body: string, second = 0) {
  return asciiLog(
    `#${name}A,COM1,0,70.5,FINESTEERING,${NOON.week},${(NOON.towS + second).toFixed(3)},02000000,cdba,16248;${body}`,
  );
}
