import type { BusLine } from './lines.ts';

const FRAME_BYTES = 8;
const FIRST_FRAME_BYTES = 6;
const LATER_FRAME_BYTES = 7;

/** Joins the frames of long messages. Each begins with a count of messages in three bits and of frames in five. */
export class FastPackets {
  private readonly open = new Map<number, { first: BusLine; message: Uint8Array; nextFrame: number }>();

  /** The whole message with the stamp of its first frame, once it is complete. One that lost a frame never is. */
  add(line: BusLine): BusLine | undefined {
    const { data, pgn, source } = line;
    if (data.length > FRAME_BYTES) return line;
    const key = (pgn * 256 + source) * 8 + (data[0] >> 5);
    const frame = data[0] & 0x1f;
    if (frame === 0) this.open.set(key, { first: line, message: new Uint8Array(data[1] ?? 0), nextFrame: 0 });
    const packet = this.open.get(key);
    if (packet?.nextFrame !== frame) {
      this.open.delete(key);
      return undefined;
    }
    const { first, message } = packet;
    const start = frame === 0 ? 0 : FIRST_FRAME_BYTES + (frame - 1) * LATER_FRAME_BYTES;
    const part = data.subarray(frame === 0 ? 2 : 1).subarray(0, message.length - start);
    message.set(part, start);
    const isComplete = start + part.length === message.length;
    packet.nextFrame++;
    if (isComplete || data.length < FRAME_BYTES) this.open.delete(key);
    return isComplete ? { ...first, data: message } : undefined;
  }
}
