import type { LinkStatus } from '../../shared/contract/link.ts';
import {
  type Demo,
  type LinkGap,
  type LiveMarker,
  type LiveOptions,
  liveOptionsSchema,
} from '../../shared/contract/session.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { afterReading } from '../import/recording-streams.ts';
import { recordingWarnings } from '../import/recording-warnings.ts';
import { LinkMonitor } from '../links/link-monitor.ts';
import type { Channel, SourceListener } from '../links/source.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import { BACKLOG_S, type Chunk, type PortStream, STALLED, type StoredRecording } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundChunks } from '../storage/salvage/sound-recordings.ts';
import { storedMarkers } from '../storage/stored-markers.ts';
import type { Reel } from './playback.ts';

/** A drive as the bytes of its ports. */
interface TimedBytes extends Pick<Reel, 'name' | 'simulated' | 'startS' | 'durationS' | 'markers' | 'close'> {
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

/** The ports of a file's latest recording. Undefined if it has none, as when it was imported. */
export function storedBytes(
  path: string,
  fallbackName: string,
  warn: (message: string) => void,
): (TimedBytes & { choices: LiveOptions }) | undefined {
  const recording = readSound(path, (reader) => reader.recordings.findLast(({ durationS }) => durationS > 0));
  if (!recording) return undefined;
  let chunks: Generator<Chunk> | undefined;
  const close = (): void => void chunks?.return(undefined);
  const { startUtcS, durationS, simulated, properties } = recording;
  const name = String(properties.name || fallbackName);
  const tellDamage = (): void => {
    for (const warning of recordingWarnings(name, afterReading(path, recording), false)) warn(warning);
  };
  if (salvagedCopy(path)) tellDamage();
  const streams = recording.streams.filter((stream) => stream.kind === 'port');
  return {
    name,
    simulated,
    choices: liveOptionsSchema.safeParse(recordingFacts(recording).choices).data ?? {},
    startS: startUtcS,
    durationS,
    markers: storedMarkers(recording).map(({ id, hostS, note }) => ({ id, timeS: hostS, note })),
    streams: new Map(streams.map((stream) => [stream.stream, stream])),
    chunks(fromS) {
      close();
      chunks = withoutBacklogs(soundChunks(path, recording, { streams, fromS }, tellDamage), recording);
      return chunks;
    },
    close,
  };
}

/** As the live screen left them out when they arrived. */
function* withoutBacklogs(chunks: Iterable<Chunk>, { events }: StoredRecording): Generator<Chunk> {
  const stalls = events.filter(({ kind, text }) => kind === 'gap' && text === STALLED);
  const broken = new Set<number>();
  for (const chunk of chunks) {
    const { elapsedS, stream } = chunk;
    if (stalls.some(({ startS, endS }) => elapsedS > startS && elapsedS < (endS ?? startS) + BACKLOG_S))
      broken.add(stream);
    else yield broken.delete(stream) ? { ...chunk, afterBreak: true } : chunk;
  }
}

const NAMES = { town: 'Simulated town drive', paper: 'Simulated field test of the paper', flight: 'Simulated flight' };
const STREAMS = { gnss: 0, compass: 1 };

/** A simulated drive that starts now. Its formats state a velocity sigma and the field, which every screen can use. */
export function demoBytes({ scenario, restS, raw }: Demo): TimedBytes {
  const startS = Math.floor(Date.now() / 1000);
  const gnssFormat = raw ? 'raw' : 'ubx';
  // As on a device that was never calibrated, so that rehearsing the circles shows a gain.
  const compass = { compassFormat: 'vectornav', ironInHeading: scenario !== 'paper' } as const;
  const simulation = simulateDrive({ scenario, restS, startUtcS: startS, gnssFormat, ...compass });
  const port = (name: string, role: PortStream['role']): PortStream => ({
    kind: 'port',
    name,
    role,
    options: { baud: null, protocol: 'auto' },
  });
  return {
    name: NAMES[scenario],
    simulated: true,
    startS,
    durationS: simulation.durationS,
    markers: [],
    streams: new Map([
      [STREAMS.gnss, port('simulated receiver', 'gnss')],
      [STREAMS.compass, port('simulated compass', 'compass')],
    ]),
    *chunks() {
      for (const { stream, timeS, bytes } of simulation.chunks()) {
        yield { stream: STREAMS[stream], bytes, elapsedS: timeS, afterBreak: false };
      }
    },
  };
}
