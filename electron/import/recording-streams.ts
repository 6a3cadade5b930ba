import { LinkDecoder } from '../../shared/decode/links/protocols.ts';
import { carriesCorrections, portDecoderOptions } from '../storage/decoder-options.ts';
import { STALLED, type StoredRecording, type StoredStream } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundChunks } from '../storage/salvage/sound-recordings.ts';
import { type ByteSource, sha256Of } from './bytes/byte-source.ts';
import type { OpenedInput } from './opened-input.ts';

/** Progress is told after this many bytes, since a port's chunks are only a few bytes each. */
const PROGRESS_STEP_BYTES = 256 * 1024;

/** Gives what to call after each chunk. */
function progressOf(streams: StoredStream[], onProgress?: (share: number) => void): (bytes: Uint8Array) => void {
  const totalBytes = totalSize(streams);
  let [doneBytes, toldBytes] = [0, 0];
  return ({ length }) => {
    doneBytes += length;
    if (doneBytes - toldBytes < PROGRESS_STEP_BYTES) return;
    toldBytes = doneBytes;
    onProgress?.(Math.min(1, doneBytes / totalBytes));
  };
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
      for (const stream of streams) {
        const tell = progressOf([stream], watcher?.onProgress);
        for (const { bytes } of soundChunks(path, recording, { streams: [stream] })) {
          yield bytes;
          tell(bytes);
        }
      }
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
      const tell = progressOf(devices, onProgress);
      for (const { stream, bytes, elapsedS, afterBreak } of soundChunks(path, recording, { streams: devices })) {
        if (afterBreak) decoders[stream].finish();
        decoders[stream].push(bytes, recording.startUtcS + elapsedS);
        tell(bytes);
      }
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
