import type { LinkStatus } from '../../shared/contract/link.ts';
import type { LinkGap } from '../../shared/contract/session.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import type { PortStream, RecordingEvent } from '../storage/recording-format.ts';
import { LinkMonitor } from './link-monitor.ts';

export type ChannelOwner = Pick<Source, 'nowS'> & { listener: SourceListener };

/** One stream of timed bytes: a device, or its stand-in in a demo or replay. */
export abstract class Channel {
  readonly port: string;
  readonly monitor: LinkMonitor;
  readonly nowS: () => number;
  protected readonly listener: SourceListener;
  private gap: LinkGap | undefined;

  constructor(port: string, decoding: StreamOptions, { nowS, listener }: ChannelOwner) {
    this.port = port;
    this.monitor = new LinkMonitor(decoding, nowS());
    this.nowS = nowS;
    this.listener = listener;
  }

  /** As it is to be stored and decoded. It can change as more is detected. */
  abstract definition(): PortStream;
  abstract status(): LinkStatus;

  /** The log comes first. Gives how many messages the bytes completed. */
  pass(arrival: Arrival, afterBreak: boolean): number {
    this.listener.chunk(this, arrival, afterBreak);
    if (this.gap) this.gap.endS = arrival.hostS;
    this.gap = undefined;
    return this.monitor.push(arrival.bytes, arrival.hostS, afterBreak, arrival.unread);
  }

  openGap(cause: string): void {
    if (this.gap) return;
    const { lastByteS } = this.monitor;
    this.gap = { port: this.port, startS: Number.isNaN(lastByteS) ? this.nowS() : lastByteS, endS: Number.NaN };
    this.listener.gap(this.gap, cause);
  }
}

export interface Source {
  /** Unix seconds at the start, and from there on a clock that never steps. */
  nowS(): number;
  readonly channels: readonly Channel[];
}

export interface Arrival {
  bytes: Uint8Array;
  /** On the clock of the source. */
  hostS: number;
  wallS: number;
  /** To be stored, and not decoded now: its link has had more than its share of the time. */
  unread?: boolean;
}

export interface SourceEvent extends Pick<RecordingEvent, 'kind' | 'text'> {
  port?: string;
  timeS: number;
  endS?: number;
}

export interface SourceListener {
  /** `afterBreak`: bytes may be missing before these. */
  chunk(channel: Channel, arrival: Arrival, afterBreak: boolean): void;
  /** A gap has opened. The next chunk from its port ends it, and then the source sets its `endS`. */
  gap(gap: LinkGap, cause: string): void;
  event(event: SourceEvent): void;
}
