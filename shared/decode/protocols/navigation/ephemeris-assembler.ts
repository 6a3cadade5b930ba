import type { Ephemeris } from '../../../gnss/ephemeris.ts';
import { type GpsTime, secondsBetween } from '../../../gnss/time.ts';
import { bitBuffer, copyBits } from '../bits/bits.ts';
import type { FrameFormat, Part, Transmitter } from './frame-format.ts';

/** The parts received so far of one satellite's message. */
interface Collection {
  format: FrameFormat;
  transmitter: Transmitter;
  joined: Uint8Array;
  /** When each part came: undefined if it has not, and null if the time was not known yet. */
  received: (GpsTime | null | undefined)[];
  frame: number;
  /** What was last handed over, so that repeats are not. */
  delivered: string;
}

/** Joins the frames of each satellite into ephemerides, and hands each new one over once. */
export class EphemerisAssembler {
  private readonly collections = new Map<string, Collection>();
  private readonly deliver: (ephemeris: Ephemeris) => void;
  private now: GpsTime | null = null;

  constructor(deliver: (ephemeris: Ephemeris) => void) {
    this.deliver = deliver;
  }

  /** The receiver's time dates the ephemerides. Those that were complete before it was known are handed over now. */
  setTime(now: GpsTime): void {
    const isFirst = !this.now;
    this.now = now;
    if (!isFirst) return;
    for (const collection of this.collections.values()) {
      collection.received = collection.received.map((time) => (time === null ? now : time));
      this.complete(collection);
    }
  }

  add(format: FrameFormat, transmitter: Transmitter, { index, bytes, startBit, frame = 0 }: Part): void {
    if (index < 0 || index >= format.partBits.length) return;
    const collection = this.collectionFor(format, transmitter);
    if (frame !== collection.frame) collection.received.fill(undefined);
    collection.frame = frame;
    collection.transmitter = transmitter;
    collection.received[index] = this.now;
    copyBits(bytes, startBit, collection.joined, bitsBefore(format, index), format.partBits[index]);
    this.complete(collection);
  }

  private collectionFor(format: FrameFormat, transmitter: Transmitter): Collection {
    const key = `${format.name} ${transmitter.satellite ?? transmitter.glonassChannel}`;
    let collection = this.collections.get(key);
    if (!collection) {
      const joined = bitBuffer(bitsBefore(format, format.partBits.length));
      const received = format.partBits.map(() => undefined);
      collection = { format, transmitter, joined, received, frame: 0, delivered: '' };
      this.collections.set(key, collection);
    }
    return collection;
  }

  private complete(collection: Collection): void {
    const { now } = this;
    const { format, received } = collection;
    if (!now || !received.every((time) => time && Math.abs(secondsBetween(time, now)) <= format.longestSpanS)) return;
    const ephemeris = format.decode(collection.joined, collection.transmitter, now);
    if (!ephemeris) return;
    received.fill(undefined);
    const { satellite, toe, healthy, clockBiasS } = ephemeris;
    const identity = `${satellite} ${toe.week} ${toe.towS} ${healthy} ${clockBiasS}`;
    if (identity !== collection.delivered) this.deliver(ephemeris);
    collection.delivered = identity;
  }
}

export function bitsBefore(format: FrameFormat, partIndex: number): number {
  return format.partBits.slice(0, partIndex).reduce((sum, bits) => sum + bits, 0);
}
