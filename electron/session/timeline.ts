import type { LinkGap, LiveEvent, LiveOptions } from '../../shared/contract/session.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import type { Arrival, Channel, Source } from '../links/source.ts';
import { BACKLOG_S } from '../storage/recording-format.ts';
import { LiveFeed } from './live-feed.ts';
import { LiveHistory } from './live-history.ts';

const MOST_GAPS = 200;

/** All that the live screen shows of one unbroken run of a source. */
export class Timeline {
  readonly number: number;
  readonly source: Source;
  gaps: LinkGap[] = [];
  simulated = false;
  countedFromS = 0;
  private readonly onFault: (error: unknown) => void;
  private readonly history = new LiveHistory();
  private options: LiveOptions;
  private feed: LiveFeed;
  private sequence = 0;
  private backlogEndS = Number.NEGATIVE_INFINITY;
  /** The ports whose backlog was withheld from the decoder. */
  private readonly broken = new Set<string>();

  constructor(number: number, source: Source, options: LiveOptions, onFault: (error: unknown) => void) {
    this.number = number;
    this.source = source;
    this.options = options;
    this.onFault = onFault;
    this.feed = new LiveFeed(source.channels, options, onFault);
  }

  /** Starts decoding afresh only if the links or the options ask for it, since that forgets the ephemeris. */
  retune(options = this.options): void {
    const feed = new LiveFeed(this.source.channels, options, this.onFault);
    this.options = options;
    if (feed.setup === this.feed.setup) this.feed.chooseCompass(options.compass);
    else this.feed = feed;
    const isConnected = (port: string): boolean => this.source.channels.some((channel) => channel.port === port);
    for (const gap of this.gaps) if (Number.isNaN(gap.endS) && !isConnected(gap.port)) gap.endS = this.source.nowS();
  }

  push(channel: Channel, arrival: Arrival, afterBreak: boolean): void {
    if (!this.feed.carries(channel)) this.retune();
    if (arrival.hostS < this.backlogEndS) this.broken.add(channel.port);
    else if (this.feed.carries(channel))
      this.feed.push(channel, arrival, this.broken.delete(channel.port) || afterBreak);
  }

  /** What waited through a stall would be drawn, and paired, at the moment of its end. */
  noteStall(startS: number, endS: number): void {
    this.backlogEndS = endS + BACKLOG_S;
    for (const { port } of this.source.channels) this.noteGap({ port, startS, endS });
  }

  noteGap(gap: LinkGap): void {
    this.gaps = [...this.gaps, gap].slice(-MOST_GAPS);
  }

  /** By default, of what has been pushed since the previous one. */
  nextEvent(update: LiveUpdate = this.feed.take()): LiveEvent {
    this.history.add(update);
    this.simulated ||= update.simulated;
    this.sequence++;
    return this.eventOf(update);
  }

  historyEvent(): LiveEvent | null {
    const update = this.history.merged();
    return update ? this.eventOf(update) : null;
  }

  private eventOf(update: LiveUpdate): LiveEvent {
    return { timeline: this.number, sequence: this.sequence, nowS: this.source.nowS(), update };
  }
}
