import type { RecordSink } from '../../records/sink.ts';
import type { Receivers } from '../receiver/receivers.ts';

/** Results of `BinaryProtocol.measure` other than a frame's length. */
export const INCOMPLETE = 0;
export const NOT_A_FRAME = -1;
export const BAD_CHECKSUM = -2;

export interface FrameReader {
  /** One whole, checked frame, valid only during the call. `hostS` is when its first byte arrived. */
  read(frame: Uint8Array, hostS: number): void;
  /** The stream has ended: hand over whatever is held back. */
  finish(): void;
}

/** A binary protocol that may share a port with text and with other binary protocols. */
export interface BinaryProtocol {
  name: string;
  syncByte: number;
  /** The length of the checked frame at `bytes[start]`, looking no further than `end`; or one of the results above. */
  measure(bytes: Uint8Array, start: number, end: number): number;
  /** A receiver's own fixes go to `receivers`, where they are merged with its NMEA. */
  createReader(sink: RecordSink, receivers: Receivers): FrameReader;
}
