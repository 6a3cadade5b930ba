import type { RecordSink } from '../../../model/sink.ts';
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

/** A protocol with frames of its own, which may share a port with sentences and with other such protocols. */
export interface BinaryProtocol {
  name: string;
  /** What a frame may begin with. No two protocols share one. */
  syncBytes: number[];
  /** Its frames are text, with a header that ordinary text does not have. */
  isText?: boolean;
  /**
   * The length of the checked frame at `bytes[start]`, looking no further than `end`; or one of the results above.
   * `atEnd` says that no more bytes will come.
   */
  measure(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number;
  /** A receiver's own fixes go to `receivers`, where they are merged with its NMEA. `label` ends each name. */
  createReader(sink: RecordSink, receivers: Receivers, label: string): FrameReader;
}
