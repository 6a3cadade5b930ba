import { blankCompassSample, type CompassSource } from '../../../model/sink.ts';
import { type BinaryProtocol, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

/** From ITEAD's wiki, "Low-cost Digital Compass Module": the reply to a poll, with `d` for a digit. The low byte of its sum follows. */
const PATTERN = '\r\nddd.d';
const SOURCE: CompassSource = { ...MAGNETIC_HEADING_ONLY, name: 'GY-26' };

function measure(bytes: Uint8Array, start: number, end: number): number {
  // Every line of text ends as a reply begins.
  if (start + 2 < end && bytes[start + 2] < 0x30) return NOT_A_FRAME;
  let sum = 0;
  for (let i = 0; i < PATTERN.length; i++) {
    if (start + i === end) return INCOMPLETE;
    const byte = bytes[start + i];
    if (PATTERN[i] === 'd' ? byte < 0x30 || byte > 0x39 : byte !== PATTERN.charCodeAt(i)) return NOT_A_FRAME;
    sum += byte;
  }
  if (start + PATTERN.length === end) return INCOMPLETE;
  return bytes[start + PATTERN.length] === (sum & 0xff) ? PATTERN.length + 1 : NOT_A_FRAME;
}

export const GY26: BinaryProtocol = {
  name: 'GY-26',
  syncBytes: [PATTERN.charCodeAt(0)],
  measure,
  createReader: (sink) => ({
    read(frame, hostS) {
      const headingDeg = Number(String.fromCharCode(...frame.subarray(2, PATTERN.length)));
      if (headingDeg > 360) sink.skipped('malformed message', frame.length);
      else {
        sink.read('GY-26 heading');
        sink.compass({ ...blankCompassSample(SOURCE, hostS), headingDeg: headingDeg % 360 });
      }
    },
    finish() {},
  }),
};
