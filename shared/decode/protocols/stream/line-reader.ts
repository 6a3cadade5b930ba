import type { RecordSink } from '../../../model/sink.ts';
import type { PlainTextReader } from '../compass/plain-text-reader.ts';
import { textOf } from '../framing/field-layout.ts';
import { Sentence } from '../nmea/sentence.ts';
import { LogStampReader } from './log-stamp.ts';
import { LONGEST_ADDRESS, type SentenceReader } from './sentence-reader.ts';

/** Far above any sentence. A wrong baud rate gives endless bytes with no line end. */
export const LONGEST_LINE_BYTES = 2048;

const LONGEST_JSON_BYTES = 32_768;

export const DOLLAR = 0x24;
export const CR = 0x0d;
export const LF = 0x0a;
/** Below it lies the `@` with which a `$` starts a Septentrio block. */
const CAPITAL_A = 0x41;
const HASH = 0x23;
const BRACE = 0x7b;
const STAR = 0x2a;
const QUOTE = 0x22;
const AIS_SENTENCE = /![A-Z]{5},/;
const GPSD_REPORT = /^\{"class":"[A-Z]+"/;
/** A stamp that starts further into a line is part of a banner. */
const LATEST_STAMP_START = 12;
const LONGEST_STAMP_BYTES = 48;

/** The protocols whose messages are lines, and no sentences. */
interface OtherLines {
  /** False if the line is not theirs. */
  read(line: string, hostS: number): boolean;
  knows(line: string): boolean;
}

/** Collects the bytes between frames into lines, and finds the sentences or plain readings in each. */
export class LineReader {
  private readonly sink: RecordSink;
  private readonly sentences: SentenceReader | undefined;
  private readonly plain: PlainTextReader | undefined;
  private readonly others: OtherLines;
  private readonly line = new Uint8Array(LONGEST_JSON_BYTES);
  private readonly sentence = new Sentence();
  private readonly stamps = new LogStampReader();
  private length = 0;
  private hostS = Number.NaN;
  private sendsLineEnds = false;

  constructor(
    sink: RecordSink,
    sentences: SentenceReader | undefined,
    plain: PlainTextReader | undefined,
    others: OtherLines,
  ) {
    this.others = others;
    this.sink = sink;
    this.sentences = sentences;
    this.plain = plain;
  }

  append(bytes: Uint8Array, start: number, end: number, hostS: number): void {
    const { line } = this;
    for (let at = start; at < end; ) {
      if (this.length >= this.longest()) this.overflow();
      let { length } = this;
      // Noise may stand before a sentence for a long time, so the sentence's own start is what is timed.
      let begins = length === 0;
      for (const last = Math.min(end, at + this.longest() - length); at < last; at++) {
        const byte = bytes[at];
        if (byte === DOLLAR) begins = true;
        line[length++] = byte;
      }
      this.length = length;
      if (begins) this.hostS = hostS;
    }
  }

  /**
   * The usual line is one sound sentence, which is read where it lies, in one pass over its bytes instead of four.
   * Gives how many bytes it took, or 0 for any other line. That must then be appended.
   */
  readWhole(bytes: Uint8Array, start: number, end: number, stops: Uint8Array, hostS: number): number {
    const { sentence } = this;
    if (this.length > 0 || !this.sentences || !(bytes[start + 1] >= CAPITAL_A)) return 0;
    const last = Math.min(end, start + LONGEST_LINE_BYTES) - 1;
    if (last <= start) return 0;
    sentence.load(bytes, start + 1, last, stops);
    if (sentence.checksum !== 'good' || (bytes[sentence.end] !== CR && bytes[sentence.end] !== LF)) return 0;
    const reason = this.sentences.read(sentence, hostS, true);
    if (reason) this.sink.skipped(reason, sentence.end - start, this.sentenceType());
    const next = sentence.end + 2;
    // Before anything but another sentence, the line end may be the start of a frame.
    const isUsual = next <= end && bytes[next - 1] === LF && (next === end || bytes[next] === DOLLAR);
    return (isUsual ? next : sentence.end) - start;
  }

  /** A datagram's end is a line end, unless its sender cuts lines anywhere, as a serial bridge does. */
  beginDatagram(bytes: Uint8Array): void {
    const lineEnd = bytes.findIndex((byte) => byte === CR || byte === LF);
    this.sendsLineEnds ||= lineEnd >= 0;
    if (this.length === 0) return;
    const next = (): string => textOf(bytes.subarray(0, lineEnd < 0 ? bytes.length : lineEnd));
    const isWhole =
      (bytes[0] === DOLLAR && this.line[0] !== BRACE) ||
      (!this.sendsLineEnds && this.line[0] !== DOLLAR) ||
      (this.others.knows(this.text(0, this.length)) && this.others.knows(next()));
    if (isWhole) this.endLine(true);
  }

  /** A sentence that has its checksum need not wait for the next datagram. */
  endDatagram(): void {
    if (this.length > 3 && this.line[0] === DOLLAR && this.line[this.length - 3] === STAR) this.endLine(true);
  }

  /** `terminated` is false when a frame or the end of the stream cuts the line off. */
  endLine(terminated: boolean): void {
    let end = this.length;
    this.length = 0;
    while (end > 0 && (this.line[end - 1] <= 0x20 || this.line[end - 1] === QUOTE)) end--;
    if (end === 0) return;
    const first = this.nextDollar(0, end);
    const text = first === end || this.line[0] === BRACE ? this.text(0, end) : undefined;
    if (text && this.others.read(text, this.hostS)) return;
    if (text && GPSD_REPORT.test(text)) this.sink.ignored('Text from gpsd');
    else if (this.line[0] === HASH && (first === end || this.line[1] === 0x20)) this.sink.ignored('Text comment');
    else if (first < end && this.sentences) this.readSentences(this.sentences, first, end, terminated);
    else this.readText(text ?? this.text(0, end), terminated);
  }

  /** A logger's stamp alone before a frame is that frame's time. Anything else is a line cut off, and gives NaN. */
  endBeforeFrame(): number {
    const text = this.length > 0 && this.length <= LONGEST_STAMP_BYTES ? this.text(0, this.length) : '$';
    const stamp = text.includes('$') ? undefined : this.stamps.find(text);
    if (stamp && stamp.end === text.length && !/\w/.test(text.slice(0, stamp.start))) {
      this.length = 0;
      return stamp.hostS;
    }
    this.endLine(false);
    return Number.NaN;
  }

  finish(): void {
    this.endLine(false);
    this.plain?.finish();
  }

  private readSentences(reader: SentenceReader, first: number, end: number, terminated: boolean): void {
    for (let start = first; start < end; ) {
      const next = this.nextDollar(start + 1, end);
      this.sentence.load(this.line, start + 1, next);
      const beside = start === first && (first > 0 || this.sentence.end < next);
      const hostS = beside ? this.timeFromSurroundings(first, next) : this.hostS;
      const cutOff = next < end && this.sentence.checksum === 'absent';
      const reason = cutOff ? 'cut short' : reader.read(this.sentence, hostS, terminated);
      if (reason) this.sink.skipped(reason, next - start, this.sentenceType());
      start = next;
    }
  }

  private sentenceType(): string | undefined {
    const address = this.sentence.length(0) <= LONGEST_ADDRESS ? this.sentence.text(0) : '';
    return /^(?:P[A-Z]{3,}|[A-Z]{2}([A-Z]{3}))$/.exec(address)?.findLast(Boolean);
  }

  /** A real arrival time outranks a stamp, since it is on the same clock as the other port's. */
  private timeFromSurroundings(start: number, end: number): number {
    const before = this.text(0, start);
    const stampS = this.stamps.findBesideSentence(before, this.text(this.sentence.end, end));
    if (Number.isNaN(stampS) && /[^\s"',;]/.test(before)) this.sink.skipped('unrecognised bytes', start);
    return Number.isNaN(this.hostS) ? stampS : this.hostS;
  }

  private readText(text: string, terminated: boolean): void {
    if (AIS_SENTENCE.test(text)) this.sink.ignored('NMEA AIS');
    else if (!this.plain) this.sink.skipped('unrecognised bytes', text.length);
    else {
      const found = this.stamps.find(text);
      const stamp = found && found.start <= LATEST_STAMP_START ? found : undefined;
      const hostS = Number.isNaN(this.hostS) && stamp ? stamp.hostS : this.hostS;
      this.plain.read(text.slice(stamp?.end ?? 0), hostS, terminated);
    }
  }

  private longest(): number {
    return this.length > 0 && this.line[0] === BRACE ? LONGEST_JSON_BYTES : LONGEST_LINE_BYTES;
  }

  /** Keeps a sentence that may have begun near the end of the noise. */
  private overflow(): void {
    const last = this.line.lastIndexOf(DOLLAR, this.length - 1);
    const dropped = last > this.length - LONGEST_LINE_BYTES / 2 ? last : this.length;
    this.sink.skipped('no line end', dropped);
    this.line.copyWithin(0, dropped, this.length);
    this.length -= dropped;
  }

  private nextDollar(start: number, end: number): number {
    let at = start;
    while (at < end && this.line[at] !== DOLLAR) at++;
    return at;
  }

  private text(start: number, end: number): string {
    return Reflect.apply(String.fromCharCode, null, this.line.subarray(start, end));
  }
}
