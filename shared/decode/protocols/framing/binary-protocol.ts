import type { RecordSink } from '../../../model/sink.ts';
import type { Receivers } from '../receiver/receivers.ts';

/** Results of `BinaryProtocol.measure` other than a frame's length. */
export const INCOMPLETE = 0;
export const NOT_A_FRAME = -1;
export const BAD_CHECKSUM = -2;

export interface FrameReader {
  /** For a protocol whose checksum alone does not prove a frame. */
  accepts?(frame: Uint8Array): boolean;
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
  /** Once it is heard, what lies between its frames is damage, and no compass's reading. */
  fillsLink?: boolean;
  /**
   * The length of the checked frame at `bytes[start]`, looking no further than `end`; or one of the results above.
   * `atEnd` says that no more bytes will come.
   */
  measure(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number;
  /** A receiver's own fixes go to `receivers`, where they are merged with its NMEA. `label` ends each name. */
  createReader(sink: RecordSink, receivers: Receivers, label: string): FrameReader;
}

/** A protocol whose messages are lines of text, and no sentences. */
export interface LineProtocol {
  /** Such as `NMEA 2000 127250`. Undefined unless the line is one of its own. */
  kindOf(line: string): string | undefined;
  createReader(sink: RecordSink, label: string): LineDecoder;
}

export interface LineDecoder {
  /** False if the line is not one of its own. */
  read(line: string, hostS: number): boolean;
  /** Hands over what looks complete, for a live view. */
  flush(): void;
  finish(): void;
}
