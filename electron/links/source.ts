import type { LinkStatus } from '../../shared/contract/link.ts';
import type { LinkGap } from '../../shared/contract/session.ts';
import type { PortStream, RecordingEvent } from '../storage/recording-format.ts';
import type { LinkMonitor } from './link-monitor.ts';

/** One stream of timed bytes: a device, or its stand-in in a demo or replay. */
export interface Channel {
  readonly port: string;
  readonly monitor: LinkMonitor;
  /** As it is to be stored and decoded. It can change as more is detected. */
  definition(): PortStream;
  status(): LinkStatus;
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
