import type { LinkHealth, LinkRole, LinkStatus } from '../../shared/contract/link.ts';
import type { SentCommand } from '../../shared/contract/session.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { median } from '../../shared/math/statistics/quantile.ts';
import type { Fix } from '../../shared/model/sink.ts';
import { ByteTail } from './byte-tail.ts';
import { StreamProbe } from './stream-probe.ts';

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
  private openedS: number;
  /** When the present run of data began. */
  private flowingSinceS = Number.NaN;
  private resumedS = Number.NEGATIVE_INFINITY;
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

  opened(nowS: number): void {
    this.openedS = nowS;
  }

  /** This process was held up until now, so the silence was not the device's. */
  resumed(nowS: number): void {
    this.resumedS = nowS;
  }

  push(bytes: Uint8Array, hostS: number, afterBreak: boolean, unread = false): void {
    const { probe } = this;
    const { messages, fixes } = probe;
    if (!(hostS - this.lastByteS <= this.staleAfterS)) this.flowingSinceS = hostS;
    if (!(hostS - (this.beats.at(-1)?.timeS ?? Number.NaN) < BEAT_S)) this.beat(hostS);
    this.lastByteS = hostS;
    this.tail.push(bytes);
    if (this.lined && bytes.some((byte) => byte < 0x20)) this.lined = undefined;
    this.lined?.push(Buffer.concat([bytes, LINE_END]));
    if (!unread) probe.push(bytes, hostS, afterBreak);
    if (probe.messages > messages) this.lastMessageS = hostS;
    if (probe.fixes > fixes) this.lastFixS = hostS;
  }

  noteSent(bytes: Uint8Array, timeS: number): void {
    this.sent = [...this.sent, { atByte: this.tail.totalBytes, timeS, bytes }].slice(-COMMANDS_KEPT);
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
    const beats = [
      ...this.beats.slice(-BEATS_KEPT),
      { timeS, bytes: this.tail.totalBytes, messages: this.probe.messages },
    ];
    const stepsS = beats.slice(1).map((beat, i) => beat.timeS - beats[i].timeS);
    this.beats = beats;
    // One long step is a gap, not yet a pace.
    if (stepsS.length >= 3) this.staleAfterS = STALE_BEATS * median(stepsS);
  }
}
