import type { Ephemeris } from '../../../gnss/ephemeris.ts';
import type { SatelliteId } from '../../../gnss/observation.ts';
import type { GpsTime } from '../../../gnss/time.ts';

/** The share of an ephemeris that one subframe, page or string carries. */
export interface Part {
  /** Outside `partBits` for a frame that is not needed. */
  index: number;
  /** Valid until the next frame is unpacked. */
  bytes: Uint8Array;
  startBit: number;
  /** In a format with no issue of data, the number of the frame: only parts of one frame belong together. */
  frame?: number;
}

/** Who sent a frame, as the receiver says. */
export interface Transmitter {
  /** Undefined for a GLONASS satellite whose slot the receiver has not learnt yet. */
  satellite: SatelliteId | undefined;
  glonassChannel: number;
}

/** One kind of navigation message. */
export interface FrameFormat {
  name: string;
  /** How many words a receiver gives for one frame. */
  words: number;
  /** The length of each part. Joined in order, they are what `decode` reads. */
  partBits: readonly number[];
  /** Parts received further apart than this are not joined. */
  longestSpanS: number;
  /** Checks the parity or CRC of a frame, given as u-blox receivers give it, and finds its part. Null if it is damaged. */
  unpack(words: Uint32Array): Part | null;
  /** Null if the parts do not belong together. */
  decode(joined: Uint8Array, transmitter: Transmitter, now: GpsTime): Ephemeris | null;
}
