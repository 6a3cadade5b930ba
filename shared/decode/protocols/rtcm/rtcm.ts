import { crc24q } from '../bits/crc24q.ts';
import { BAD_CHECKSUM, type BinaryProtocol, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { FRAMING_BYTES } from './rtcm-frame.ts';
import { RtcmReader } from './rtcm-reader.ts';

/** RTCM 3: a sync byte, six zero bits, a ten-bit length, the message and a CRC. */
export const RTCM: BinaryProtocol = {
  name: 'RTCM',
  syncBytes: [0xd3],
  measure(bytes, start, end) {
    if (end - start > 1 && bytes[start + 1] > 3) return NOT_A_FRAME;
    if (end - start < FRAMING_BYTES) return INCOMPLETE;
    const length = FRAMING_BYTES + ((bytes[start + 1] << 8) | bytes[start + 2]);
    if (end - start < length) return INCOMPLETE;
    return crc24q(bytes, start, start + length) === 0 ? length : BAD_CHECKSUM;
  },
  createReader: (sink) => new RtcmReader(sink),
};
