import { readShort } from '../bits/bits.ts';

/** Three bytes before the message and three after it. */
export const FRAMING_BYTES = 6;
/** Where the fields that follow the message number start, counted from the frame's first bit. */
export const BODY_START_BIT = 36;

/** Zero for a frame too short to have one, which links send to stay open. */
export function messageNumber(frame: Uint8Array): number {
  return reaches(frame, BODY_START_BIT) ? readShort(frame, 24, 12) : 0;
}

/** Whether the message is long enough for a field that ends at this bit of the frame. */
export function reaches(frame: Uint8Array, endBit: number): boolean {
  return endBit <= 8 * (frame.length - FRAMING_BYTES / 2);
}
