import type { LinkStatus } from '../../shared/contract/link.ts';
import { type Demo, type LiveOptions, liveOptionsSchema } from '../../shared/contract/session.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { afterReading } from '../import/recording-streams.ts';
import { recordingWarnings } from '../import/recording-warnings.ts';
import { Channel, type ChannelOwner, type SourceListener } from '../links/source.ts';
import { simulatedChunks, simulatedPorts } from '../recorder/store-simulation.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import { BACKLOG_S, type Chunk, type PortStream, STALLED, type StoredRecording } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundChunks } from '../storage/salvage/sound-recordings.ts';
import { storedMarkers } from '../storage/stored-markers.ts';
import type { Reel } from './playback.ts';

/** A drive as the bytes of its ports. */
interface TimedBytes extends Pick<Reel, 'name' | 'simulated' | 'startS' | 'durationS' | 'markers' | 'close'> {
  /** By the numbers that their chunks carry. */
  streams: Map<number, PortStream>;
  chunks(fromS: number): Iterator<Chunk>;
  choices?: LiveOptions;
}

/** Sends timed bytes down the path that those of real devices take. */
export function byteReel(drive: TimedBytes, listener: SourceListener): Reel {
  let byStream: Map<number, Channel>;
  let chunks: ReturnType<TimedBytes['chunks']>;
  let next: Chunk | undefined;
  const owner = { nowS: (): number => drive.startS + reel.positionS, listener };
  const reel: Reel = {
    ...drive,
    nowS: owner.nowS,
    channels: [],
    positionS: 0,
    rewind(positionS) {
      reel.positionS = positionS;
      byStream = new Map([...drive.streams].map(([id, stream]) => [id, new PlayedChannel(stream, owner)]));
      reel.channels = [...byStream.values()];
      chunks = drive.chunks(positionS);
      next = chunks.next().value;
    },
    playUntil(positionS, deadlineMs) {
      const isLast = positionS >= drive.durationS;
      for (; next && (isLast || next.elapsedS <= positionS); next = chunks.next().value) {
        if (performance.now() > deadlineMs) return;
        reel.positionS = Math.max(reel.positionS, next.elapsedS);
        const [channel, hostS] = [byStream.get(next.stream), drive.startS + next.elapsedS];
        if (channel?.monitor.isStale(hostS)) channel.openGap('silent');
        channel?.pass({ bytes: next.bytes, hostS, wallS: Date.now() / 1000 }, next.afterBreak);
      }
      reel.positionS = Math.max(reel.positionS, positionS);
      for (const each of reel.channels) if (each.monitor.isStale(drive.startS + positionS)) each.openGap('silent');
    },
  };
  reel.rewind(0);
  return reel;
}

class PlayedChannel extends Channel {
  private readonly stream: PortStream;

  constructor(stream: PortStream, owner: ChannelOwner) {
    super(stream.name, portDecoderOptions(stream), owner);
    this.stream = stream;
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
): TimedBytes | undefined {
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

/** A simulated drive that starts now. Its formats state a velocity sigma and the field, which every screen can use. */
export function demoBytes({ scenario, restS, raw }: Demo): TimedBytes {
  const startS = Math.floor(Date.now() / 1000);
  const gnssFormat = raw ? 'raw' : 'ubx';
  // As on a device that was never calibrated, so that rehearsing the circles shows a gain.
  const compass = { compassFormat: 'vectornav', ironInHeading: scenario !== 'paper' } as const;
  const simulation = simulateDrive({ scenario, restS, startUtcS: startS, gnssFormat, ...compass });
  return {
    name: NAMES[scenario],
    simulated: true,
    startS,
    durationS: simulation.durationS,
    markers: [],
    streams: new Map(simulatedPorts(['simulated receiver', 'simulated compass']).entries()),
    chunks: () => simulatedChunks(simulation),
  };
}
