import type { Decoder, RecordSink } from '../../../model/sink.ts';
import { GY26 } from '../compass/gy26.ts';
import { PlainTextReader } from '../compass/plain-text-reader.ts';
import { WITMOTION } from '../compass/witmotion.ts';
import {
  BAD_CHECKSUM,
  type BinaryProtocol,
  type FrameReader,
  INCOMPLETE,
  type LineDecoder,
  type LineProtocol,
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
  protocol?: string;
  /** Each chunk is a datagram, whose end may stand for a line end. */
  datagrams?: boolean;
  /** Hands over each epoch as soon as it looks complete, rather than when later ones prove that it is. */
  prompt?: boolean;
}

export interface Protocol {
  /** As it is chosen and stored. */
  id: string;
  label: string;
  frames?: BinaryProtocol;
  lines?: LineProtocol;
}

/** What receivers and compasses send themselves. `PROTOCOLS` adds what autopilots and boats' networks do. */
export const DEVICE_PROTOCOLS = [
  { id: 'nmea', label: 'NMEA 0183' },
  { id: 'ubx', label: 'UBX', frames: UBX },
  { id: 'rtcm', label: 'RTCM 3', frames: RTCM },
  { id: 'sbf', label: 'Septentrio SBF', frames: SBF },
  { id: 'novatel', label: 'NovAtel, Unicore', frames: NOVATEL },
  { id: 'witmotion', label: 'WitMotion', frames: WITMOTION },
  { id: 'gy26', label: 'GY-26', frames: GY26 },
  { id: 'text', label: 'Plain text' },
] as const satisfies Protocol[];

interface Channel {
  protocol: BinaryProtocol;
  reader: FrameReader;
  /** Until the protocol has shown itself, a frame that could be ordinary text is taken as text. */
  established: boolean;
}

/** Decodes what a port carries: any mix of sentences, plain lines and binary frames. */
export class StreamDecoder implements Decoder {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly lines: LineReader;
  private readonly channels: (Channel | undefined)[] = new Array(256).fill(undefined);
  private readonly endsText = new Uint8Array(256);
  private readonly endsSentence: Uint8Array;
  private readonly held = new HeldBytes();
  private readonly lineDecoders: LineDecoder[];
  private readonly options: StreamOptions;
  private holdsFrame = false;
  private sole: Channel | undefined;

  constructor(sink: RecordSink, options: StreamOptions = {}, protocols: readonly Protocol[] = DEVICE_PROTOCOLS) {
    const { label, headingField, protocol = 'auto', prompt = false } = options;
    const wanted = protocols.filter(({ id }) => protocol === 'auto' || id === protocol);
    this.options = options;
    const suffix = label ? ` (${label})` : '';
    this.sink = sink;
    this.receivers = new Receivers(sink, suffix, prompt);
    const readsText = protocol === 'auto' || protocol === 'text';
    const plain = readsText ? new PlainTextReader(sink, suffix, headingField) : undefined;
    const lineProtocols = wanted.flatMap(({ lines }) => lines ?? []);
    this.lineDecoders = lineProtocols.map((each) => each.createReader(sink, suffix));
    this.lines = new LineReader(sink, new SentenceReader(sink, this.receivers, suffix), plain, {
      read: (line, hostS) => {
        if (this.sole) sink.skipped('unrecognised bytes', line.length);
        return this.sole !== undefined || this.lineDecoders.some((decoder) => decoder.read(line, hostS));
      },
      knows: (line) => lineProtocols.some((each) => each.kindOf(line)),
    });
    this.endsText[CR] = this.endsText[LF] = 1;
    for (const each of wanted.flatMap(({ frames }) => frames ?? [])) {
      const reader = each.createReader(sink, this.receivers, suffix);
      const channel = { protocol: each, reader, established: protocol !== 'auto' || each.isText === true };
      for (const byte of each.syncBytes) {
        this.channels[byte] = channel;
        this.endsText[byte] = 1;
      }
    }
    this.endsSentence = sentenceStops((byte) => byte === DOLLAR || this.endsText[byte] === 1);
  }

  push(bytes: Uint8Array, hostS: number): void {
    const { datagrams, prompt } = this.options;
    if (datagrams && !this.holdsFrame) this.lines.beginDatagram(bytes);
    this.scan(this.held.join(bytes, hostS), false);
    if (datagrams && !this.holdsFrame) this.lines.endDatagram();
    if (prompt) for (const decoder of this.lineDecoders) decoder.flush();
  }

  /** Also ends a stretch of the stream: after a reconnection, more may be pushed. */
  finish(): void {
    this.scan(this.held.join(new Uint8Array(0), Number.NaN), true);
    this.lines.finish();
    for (const decoder of this.lineDecoders) decoder.finish();
    for (const channel of new Set(this.channels)) channel?.reader.finish();
    this.receivers.finish();
    this.sole = undefined;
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
    this.holdsFrame = at < bytes.length;
    held.keepFrom(bytes, at);
  }

  /** After a bad frame only its first byte is given up, since good messages may lie within its stated length. */
  private readFrame(bytes: Uint8Array, at: number, hostS: number, atEnd: boolean): number {
    const channel = this.channels[bytes[at]];
    if (!channel || (this.sole && this.sole !== channel)) return NOT_A_FRAME;
    const length = channel.protocol.measure(bytes, at, bytes.length, atEnd);
    if (length === BAD_CHECKSUM) this.sink.skipped('bad checksum', 0);
    if (length <= 0) return length;
    const frame = bytes.subarray(at, at + length);
    channel.established ||= !frame.every(isText);
    if (!channel.established || channel.reader.accepts?.(frame) === false) return NOT_A_FRAME;
    if (channel.protocol.fillsLink) this.sole = channel;
    const stampS = this.lines.endBeforeFrame();
    channel.reader.read(frame, Number.isNaN(hostS) ? stampS : hostS);
    return length;
  }
}

export function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === CR || byte === LF || byte === 0x09;
}
