import type { LinkStatus } from '../../shared/contract/link.ts';
import type { LinkGap, LiveMarker } from '../../shared/contract/session.ts';
import { LinkMonitor } from '../links/link-monitor.ts';
import type { Channel, SourceListener } from '../links/source.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import type { Chunk, PortStream } from '../storage/recording-format.ts';
import type { Reel } from './playback.ts';

/** A drive as the bytes of its ports. */
export interface TimedBytes extends Pick<Reel, 'name' | 'simulated' | 'startS' | 'durationS' | 'markers' | 'close'> {
  /** By the numbers that their chunks carry. */
  streams: Map<number, PortStream>;
  chunks(fromS: number): Iterator<Omit<Chunk, 'wallS'>>;
}

/** Sends timed bytes down the path that those of real devices take. */
export class ByteReel implements Reel {
  readonly name: string;
  readonly simulated: boolean;
  readonly startS: number;
  readonly durationS: number;
  readonly markers: LiveMarker[];
  channels: PlayedChannel[] = [];
  positionS = 0;
  private readonly drive: TimedBytes;
  private readonly listener: SourceListener;
  private byStream = new Map<number, PlayedChannel>();
  private chunks: ReturnType<TimedBytes['chunks']> = [].values();
  private next: Omit<Chunk, 'wallS'> | undefined;

  constructor(drive: TimedBytes, listener: SourceListener) {
    this.name = drive.name;
    this.simulated = drive.simulated;
    this.startS = drive.startS;
    this.durationS = drive.durationS;
    this.markers = drive.markers;
    this.drive = drive;
    this.listener = listener;
    this.rewind(0);
  }

  rewind(positionS: number): void {
    this.positionS = positionS;
    const nowS = (): number => this.startS + this.positionS;
    this.byStream = new Map([...this.drive.streams].map(([id, stream]) => [id, new PlayedChannel(stream, nowS)]));
    this.channels = [...this.byStream.values()];
    this.chunks = this.drive.chunks(positionS);
    this.next = this.chunks.next().value;
  }

  playUntil(positionS: number, deadlineMs: number): void {
    const isLast = positionS >= this.durationS;
    for (; this.next && (isLast || this.next.elapsedS <= positionS); this.next = this.chunks.next().value) {
      const { stream, bytes, elapsedS, afterBreak } = this.next;
      if (performance.now() > deadlineMs) return;
      this.positionS = Math.max(this.positionS, elapsedS);
      const channel = this.byStream.get(stream);
      if (channel) this.play(channel, bytes, this.startS + elapsedS, afterBreak);
    }
    this.positionS = Math.max(this.positionS, positionS);
    for (const channel of this.channels) this.noteSilence(channel, this.startS + positionS);
  }

  close(): void {
    this.drive.close?.();
  }

  private play(channel: PlayedChannel, bytes: Uint8Array, hostS: number, afterBreak: boolean): void {
    this.noteSilence(channel, hostS);
    this.listener.chunk(channel, { bytes, hostS, wallS: Date.now() / 1000 }, afterBreak);
    channel.monitor.push(bytes, hostS, afterBreak);
    if (!channel.gap) return;
    channel.gap.endS = hostS;
    channel.gap = undefined;
  }

  private noteSilence(channel: PlayedChannel, nowS: number): void {
    if (channel.gap || !channel.monitor.isStale(nowS)) return;
    channel.gap = { port: channel.port, startS: channel.monitor.lastByteS, endS: Number.NaN };
    this.listener.gap(channel.gap, 'silent');
  }
}

class PlayedChannel implements Channel {
  readonly port: string;
  readonly monitor: LinkMonitor;
  gap: LinkGap | undefined;
  private readonly stream: PortStream;
  private readonly nowS: () => number;

  constructor(stream: PortStream, nowS: () => number) {
    this.port = stream.name;
    this.stream = stream;
    this.nowS = nowS;
    this.monitor = new LinkMonitor(portDecoderOptions(stream), nowS());
  }

  definition(): PortStream {
    return this.stream;
  }

  status(): LinkStatus {
    const { port, monitor } = this;
    const { role, options } = this.stream;
    const { baud, protocol, headingField = 'auto', label: name } = options;
    return {
      ...monitor.figures(this.nowS()),
      settings: { port, name, role: role ?? 'auto', baud: baud ?? 'auto', protocol, headingField, poll: 'none' },
      path: port,
      health: monitor.health(this.nowS(), role),
      advice: null,
      role,
      baud,
      reconnects: 0,
      rawRateHz: null,
    };
  }
}
