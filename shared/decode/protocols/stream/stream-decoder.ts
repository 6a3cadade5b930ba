import type { Decoder, RecordSink } from '../../../model/sink.ts';
import { COMPASS_FRAMES } from '../compass/formats.ts';
import { PlainTextReader } from '../compass/plain-text-reader.ts';
import {
  BAD_CHECKSUM,
  type BinaryProtocol,
  type FrameReader,
  INCOMPLETE,
  NOT_A_FRAME,
} from '../framing/binary-protocol.ts';
import { HeldBytes } from '../framing/held-bytes.ts';
import { sentenceStops } from '../nmea/sentence.ts';
import { NOVATEL } from '../novatel/frame.ts';
import { Receivers } from '../receiver/receivers.ts';
import { RTCM } from '../rtcm/rtcm.ts';
import { SBF } from '../sbf/frame.ts';
import { UBX } from '../ubx/frame.ts';
import { CR, DOLLAR, LF, LineReader } from './line-reader.ts';
import { SentenceReader } from './sentence-reader.ts';

export interface StreamOptions {
  /** Added to the names of the stream's devices, to tell them from those of another stream. */
  label?: string;
  /** For a plain-text compass: which number on a line is the heading, counted from zero. */
  headingField?: number;
  /** Narrows what is looked for. Sentences are always read, since most devices can mix them in. */
  protocol?: 'auto' | 'nmea' | 'ubx' | 'rtcm' | 'sbf' | 'novatel' | 'witmotion' | 'gy26' | 'text';
  /** Hands over each epoch as soon as it looks complete, rather than when later ones prove that it is. */
  prompt?: boolean;
}

export const BINARY_PROTOCOLS = [UBX, RTCM, SBF, NOVATEL, ...COMPASS_FRAMES];

interface Channel {
  protocol: BinaryProtocol;
  reader: FrameReader;
  /** Until the protocol has shown itself, a frame that could be ordinary text is taken as text. */
  established: boolean;
}

/** Decodes what a serial port carries: any mix of sentences, plain lines and binary frames. */
export class StreamDecoder implements Decoder {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly lines: LineReader;
  private readonly channels: (Channel | undefined)[] = new Array(256).fill(undefined);
  private readonly endsText = new Uint8Array(256);
  private readonly endsSentence: Uint8Array;
  private readonly held = new HeldBytes();

  constructor(sink: RecordSink, { label, headingField, protocol = 'auto', prompt = false }: StreamOptions = {}) {
    const suffix = label ? ` (${label})` : '';
    this.sink = sink;
    this.receivers = new Receivers(sink, suffix, prompt);
    const readsText = protocol === 'auto' || protocol === 'text';
    const plain = readsText ? new PlainTextReader(sink, suffix, headingField) : undefined;
    this.lines = new LineReader(sink, new SentenceReader(sink, this.receivers, suffix), plain);
    this.endsText[CR] = this.endsText[LF] = 1;
    for (const each of BINARY_PROTOCOLS) {
      const chosen = each.name.toLowerCase().replace(/\W/g, '').startsWith(protocol);
      if (!chosen && protocol !== 'auto') continue;
      const reader = each.createReader(sink, this.receivers, suffix);
      const channel = { protocol: each, reader, established: chosen || each.isText === true };
      for (const byte of each.syncBytes) {
        this.channels[byte] = channel;
        this.endsText[byte] = 1;
      }
    }
    this.endsSentence = sentenceStops((byte) => byte === DOLLAR || this.endsText[byte] === 1);
  }

  push(bytes: Uint8Array, hostS: number): void {
    this.scan(this.held.join(bytes, hostS), false);
  }

  /** Also ends a stretch of the stream: after a reconnection, more may be pushed. */
  finish(): void {
    this.scan(this.held.join(new Uint8Array(0), Number.NaN), true);
    this.lines.finish();
    for (const channel of this.channels) channel?.reader.finish();
    this.receivers.finish();
  }

  private scan(bytes: Uint8Array, atEnd: boolean): void {
    const { endsText, held, lines } = this;
    let at = 0;
    while (at < bytes.length) {
      const hostS = held.arrivalAt(at);
      const byte = bytes[at];
      const whole = byte === DOLLAR ? lines.readWhole(bytes, at, held.chunkEnd, this.endsSentence, hostS) : 0;
      if (whole > 0) {
        at += whole;
        continue;
      }
      if (endsText[byte] === 0) {
        const start = at;
        const end = held.chunkEnd;
        while (at < end && endsText[bytes[at]] === 0) at++;
        lines.append(bytes, start, at, hostS);
        continue;
      }
      const endsLine = byte === CR || byte === LF;
      if (endsLine) lines.endLine(true);
      const length = this.readFrame(bytes, at, hostS, atEnd);
      if (length === INCOMPLETE && !atEnd) break;
      if (length <= 0 && !endsLine) lines.append(bytes, at, at + 1, hostS);
      at += Math.max(length, 1);
    }
    held.keepFrom(bytes, at);
  }

  /** After a bad frame only its first byte is given up, since good messages may lie within its stated length. */
  private readFrame(bytes: Uint8Array, at: number, hostS: number, atEnd: boolean): number {
    const channel = this.channels[bytes[at]];
    if (!channel) return NOT_A_FRAME;
    const length = channel.protocol.measure(bytes, at, bytes.length, atEnd);
    if (length === BAD_CHECKSUM) this.sink.skipped('bad checksum', 0);
    if (length <= 0) return length;
    const frame = bytes.subarray(at, at + length);
    channel.established ||= !frame.every(isText);
    if (!channel.established) return NOT_A_FRAME;
    const stampS = this.lines.endBeforeFrame();
    channel.reader.read(frame, Number.isNaN(hostS) ? stampS : hostS);
    return length;
  }
}

export function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === CR || byte === LF || byte === 0x09;
}
