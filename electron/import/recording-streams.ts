import { LinkDecoder } from '../../shared/decode/links/protocols.ts';
import { carriesCorrections, portDecoderOptions } from '../storage/decoder-options.ts';
import { type Chunk, STALLED, type StoredRecording, type StoredStream } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundRuns } from '../storage/salvage/sound-recordings.ts';
import { type ByteSource, sha256Of } from './bytes/byte-source.ts';
import type { OpenedInput } from './opened-input.ts';

function* storedRuns(
  path: string,
  recording: StoredRecording,
  streams: StoredStream[],
  onProgress?: (share: number) => void,
): Generator<Chunk[]> {
  const totalBytes = totalSize(streams);
  let doneBytes = 0;
  for (const run of soundRuns(path, recording, { streams })) {
    yield run;
    for (const { bytes } of run) doneBytes += bytes.length;
    onProgress?.(Math.min(1, doneBytes / totalBytes));
  }
}

/** The streams one after the other. */
export function storedSource(
  path: string,
  recording: StoredRecording,
  streams: StoredStream[],
  name: string,
): ByteSource {
  return {
    name,
    sizeBytes: totalSize(streams),
    *chunks(watcher) {
      for (const stream of streams)
        for (const run of storedRuns(path, recording, [stream], watcher?.onProgress))
          for (const { bytes } of run) yield bytes;
    },
  };
}

/** With the holes that reading it has brought to light, if any. */
export function afterReading(path: string, recording: StoredRecording): StoredRecording {
  if (!salvagedCopy(path)) return recording;
  return readSound(path, (reader) => reader.recordings.find(({ id }) => id === recording.id)) ?? recording;
}

function totalSize(streams: StoredStream[]): number {
  return streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
}

type Gaps = NonNullable<OpenedInput['gaps']>;

/** All the ports of a recording as one input, since they share a clock. None if nothing came from any. */
export function portsInput(
  path: string,
  name: string,
  recording: StoredRecording,
  headingField: number | undefined,
): OpenedInput[] {
  const allPorts = recording.streams.filter((stream) => stream.kind === 'port');
  const ports = allPorts.filter(({ sizeBytes }) => sizeBytes > 0);
  if (ports.length === 0) return [];
  const all = storedSource(path, recording, ports, name);
  const gaps = gapsOf(recording);
  const input: OpenedInput = {
    name,
    format: 'recording',
    sizeBytes: all.sizeBytes,
    sha256: () => sha256Of(all.chunks()),
    streams: ports.map((port) => {
      const source = storedSource(path, recording, [port], port.name);
      return { ...source, role: port.role, label: port.options.label, sha256: () => sha256Of(source.chunks()) };
    }),
    gaps,
    read(sink, onProgress) {
      const decoders: LinkDecoder[] = [];
      const devices = ports.filter((port) => !carriesCorrections(port.name));
      for (const port of devices) {
        const options = portDecoderOptions(port, allPorts);
        decoders[port.stream] = new LinkDecoder(sink, {
          ...options,
          headingField: headingField ?? options.headingField,
        });
      }
      const decode = ({ stream, bytes, elapsedS, afterBreak }: Chunk): void => {
        if (afterBreak) decoders[stream].finish();
        decoders[stream].push(bytes, recording.startUtcS + elapsedS);
      };
      for (const run of storedRuns(path, recording, devices, onProgress)) run.forEach(decode);
      for (const { stream } of devices) decoders[stream].finish();
      gaps.splice(0, gaps.length, ...gapsOf(afterReading(path, recording)));
    },
  };
  return [input];
}

function gapsOf({ events, streams, startUtcS, durationS }: StoredRecording): Gaps {
  const isNoDevice = (stream: number | null): boolean =>
    streams.some((each) => each.stream === stream && (each.kind === 'file' || carriesCorrections(each.name)));
  return events
    .filter(({ kind, stream }) => (kind === 'gap' || kind === 'suspend' || kind === 'lost') && !isNoDevice(stream))
    .map(({ startS, endS, text }) => ({
      startS: startUtcS + startS,
      endS: startUtcS + (endS ?? Math.max(startS, durationS)),
      ...(text === STALLED && { stalled: true }),
    }));
}
