import type { LinkHealth, LinkRole, LinkStatus, TextLine } from '../../shared/contract/link.ts';
import type { SentCommand } from '../../shared/contract/session.ts';
import { LinkDecoder, protocolOf } from '../../shared/decode/links/protocols.ts';
import { labelledNumbers } from '../../shared/decode/protocols/compass/plain-line.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { median } from '../../shared/math/statistics/samples.ts';
import { type Fix, hasFix } from '../../shared/model/sink.ts';
import { TallySink } from '../../shared/model/tally.ts';

/** An Arduino takes 2.5 s to start after its port is opened. */
export const STARTUP_S = 4;
/** A device's pace is sampled in beats of at least this length. It is stale after a few without data. */
const BEAT_S = 0.9;
const STALE_BEATS = 2.5;
const BEATS_KEPT = 5;
/** To read what waited while this process was held up. */
const CATCH_UP_S = 0.5;
const RATE_WINDOW_S = 3;
const COMMANDS_KEPT = 50;
const LINE_END = Buffer.from('\n');

type Figures = Pick<LinkStatus, 'protocols' | 'bytes' | 'bytesPerS' | 'messagesPerS' | 'errors' | 'ageS' | 'textLines'>;

/** Watches what one link carries, and how steadily. Times are on the session's clock. */
export class LinkMonitor {
  probe: StreamProbe;
  readonly tail = new ByteTail();
  /** For datagrams of text that come without line ends: the same with one after each. */
  lined: ByteTail | undefined;
  sent: SentCommand[] = [];
  lastByteS = Number.NaN;
  openedS: number;
  /** This process was held up until then, so the silence was not the device's. */
  resumedS = Number.NEGATIVE_INFINITY;
  /** When the present run of data began. */
  private flowingSinceS = Number.NaN;
  private lastMessageS = Number.NEGATIVE_INFINITY;
  private lastFixS = Number.NEGATIVE_INFINITY;
  private staleAfterS = STALE_BEATS * BEAT_S;
  private beats: { timeS: number; bytes: number; messages: number }[] = [];

  constructor(options: StreamOptions, nowS: number) {
    this.probe = new StreamProbe(options);
    this.openedS = nowS;
    if (options.datagrams) this.lined = new ByteTail();
  }

  decodeWith(options: StreamOptions): void {
    this.probe = new StreamProbe(options);
    this.beats = [];
  }

  /** Gives how many messages the bytes completed. */
  push(bytes: Uint8Array, hostS: number, afterBreak: boolean, unread = false): number {
    const { fixes } = this.probe;
    if (!(hostS - this.lastByteS <= this.staleAfterS)) this.flowingSinceS = hostS;
    if (!(hostS - (this.beats.at(-1)?.timeS ?? Number.NaN) < BEAT_S)) this.beat(hostS);
    this.lastByteS = hostS;
    this.tail.push(bytes);
    if (this.lined && bytes.some((byte) => byte < 0x20)) this.lined = undefined;
    this.lined?.push(Buffer.concat([bytes, LINE_END]));
    const messages = unread ? 0 : this.probe.push(bytes, hostS, afterBreak);
    if (messages > 0) this.lastMessageS = hostS;
    if (this.probe.fixes > fixes) this.lastFixS = hostS;
    return messages;
  }

  noteSent(bytes: Uint8Array, timeS: number): void {
    this.sent = [...this.sent, { timeS, bytes }].slice(-COMMANDS_KEPT);
  }

  /** It has sent data, and has now been silent for longer than its pace explains. */
  isStale(nowS: number): boolean {
    return nowS - this.lastByteS > this.staleAfterS && !(nowS >= this.resumedS && nowS - this.resumedS < CATCH_UP_S);
  }

  /** Undefined unless it is recent. */
  fix(nowS: number): Fix | undefined {
    return nowS - this.lastFixS <= this.staleAfterS ? this.probe.latestFix : undefined;
  }

  health(nowS: number, role: LinkRole | null): LinkHealth {
    if (!(this.lastByteS >= this.openedS)) return nowS - this.openedS < STARTUP_S ? 'detecting' : 'silent';
    if (this.isStale(nowS)) return 'silent';
    const isRecent = (timeS: number): boolean => this.lastByteS - timeS <= this.staleAfterS;
    const justBegun = isRecent(this.flowingSinceS);
    if (!isRecent(this.lastMessageS)) return justBegun ? 'detecting' : 'garbage';
    if (role === 'compass' || role === null || isRecent(this.lastFixS)) return 'ok';
    return justBegun ? 'detecting' : 'no-fix';
  }

  figures(nowS: number): Figures {
    const { probe, tail, beats } = this;
    const readsText = !probe.protocols.has('NMEA 2000') && !probe.protocols.has('Signal K');
    const from = beats.findLast(({ timeS }) => nowS - timeS >= RATE_WINDOW_S) ?? beats[0];
    const spanS = from && !this.isStale(nowS) ? Math.max(nowS - from.timeS, BEAT_S) : Number.POSITIVE_INFINITY;
    return {
      protocols: [...probe.protocols],
      bytes: tail.totalBytes,
      bytesPerS: (tail.totalBytes - (from?.bytes ?? 0)) / spanS,
      messagesPerS: (probe.messages - (from?.messages ?? 0)) / spanS,
      errors: probe.errors,
      ageS: nowS - this.lastByteS,
      textLines: probe.role === 'gnss' || !readsText ? [] : (this.lined ?? tail).textLines(),
    };
  }

  private beat(timeS: number): void {
    const beats = this.beats.slice(-BEATS_KEPT);
    beats.push({ timeS, bytes: this.tail.totalBytes, messages: this.probe.messages });
    const stepsS = beats.slice(1).map((beat, i) => beat.timeS - beats[i].timeS);
    this.beats = beats;
    // One long step is a gap, not yet a pace.
    if (stepsS.length >= 3) this.staleAfterS = STALE_BEATS * median(stepsS);
  }
}

const RECEIVER_KIND = /^(UBX|RTCM|SBF|NovAtel|Unicore|NMEA (RMC|GGA|GNS|GLL|VTG|GSA|GSV))/;

/** Decodes a stream only to learn what it holds. It never throws. */
export class StreamProbe extends TallySink {
  messages = 0;
  errors = 0;
  /** Epochs with a position, or with raw measurements to find one from. */
  fixes = 0;
  rawEpochs = 0;
  /** Those that we have a use for. */
  readonly kinds = new Set<string>();
  readonly protocols = new Set<string>();
  latestFix: Fix | undefined;
  private hasReceiver = false;
  private readonly options: StreamOptions;
  private decoder: LinkDecoder;

  constructor(options: StreamOptions = {}) {
    super();
    this.options = { ...options, prompt: true };
    this.decoder = new LinkDecoder(this, this.options);
  }

  get role(): LinkRole | null {
    if (this.compassSamples > 0) return this.hasReceiver ? 'both' : 'compass';
    return this.hasReceiver ? 'gnss' : null;
  }

  /** Gives how many messages the bytes completed. */
  push(bytes: Uint8Array, hostS: number, afterBreak = false): number {
    const { messages } = this;
    try {
      if (afterBreak) this.decoder.finish();
      this.decoder.push(bytes, hostS);
    } catch {
      this.errors++;
      this.decoder = new LinkDecoder(this, this.options);
    }
    return this.messages - messages;
  }

  override read(kind: string): void {
    this.messages++;
    if (this.kinds.has(kind)) return;
    this.kinds.add(kind);
    this.protocols.add(protocolOf(kind));
    this.hasReceiver ||= RECEIVER_KIND.test(kind);
  }

  override ignored(kind: string): void {
    // Noise can pass for a comment.
    if (!kind.startsWith('Text')) this.messages++;
    // Corrections are of use to the receiver, if not to us.
    if (kind.startsWith('RTCM')) this.protocols.add('RTCM');
  }

  override skipped(): void {
    this.errors++;
  }

  override fix(fix: Fix): void {
    this.hasReceiver = true;
    if (!hasFix(fix) || Number.isNaN(fix.latDeg)) return;
    this.fixes++;
    this.latestFix = fix;
  }

  override observations(): void {
    this.rawEpochs++;
    this.fixes++;
  }
}

const TAIL_BYTES = 1 << 16;
const TEXT_BYTES = 1024;
const MOST_TEXT_LINES = 5;
/** Printable ASCII without the mark of a sentence, and the degree and micro signs. */
const PLAIN_LINE = /^[\t -#%-~Â°µ]+$/;

/** The latest bytes of a stream, in fixed memory. */
class ByteTail {
  totalBytes = 0;
  private readonly buffer = Buffer.alloc(2 * TAIL_BYTES);
  private length = 0;

  push(bytes: Uint8Array): void {
    this.totalBytes += bytes.length;
    const kept = bytes.length > TAIL_BYTES ? bytes.subarray(-TAIL_BYTES) : bytes;
    if (this.length + kept.length > this.buffer.length) {
      this.buffer.copyWithin(0, this.length - TAIL_BYTES, this.length);
      this.length = TAIL_BYTES;
    }
    this.buffer.set(kept, this.length);
    this.length += kept.length;
  }

  bytes(fromByte = 0): Uint8Array {
    const count = Math.min(TAIL_BYTES, this.length, this.totalBytes - fromByte);
    return new Uint8Array(this.buffer.subarray(this.length - count, this.length));
  }

  textLines(): TextLine[] {
    const text = this.buffer.toString('latin1', Math.max(0, this.length - TEXT_BYTES), this.length);
    const wholeLines = text.split(/[\r\n]+/).slice(1, -1);
    return wholeLines
      .filter((line) => PLAIN_LINE.test(line) && /\d/.test(line) && !line.startsWith('{"class"'))
      .slice(-MOST_TEXT_LINES)
      .map((line) => ({ text: line.replaceAll('Â', ''), numbers: labelledNumbers(line).map(({ value }) => value) }))
      .filter(({ numbers }) => numbers.length > 0);
  }
}
