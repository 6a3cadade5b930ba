import { analysisSettingsSchema } from '../../shared/comparison/terms/settings.ts';
import { readingOptionsSchema } from '../../shared/contract/catalogue.ts';
import { StreamDecoder } from '../../shared/protocols/stream/stream-decoder.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import type { Chunk, StoredRecording, StoredStream } from '../storage/recording-format.ts';
import { RecordingReader, readRecordingFile } from '../storage/recording-reader.ts';
import { type StoredMarker, storedMarkers } from '../storage/stored-markers.ts';
import { type ByteSource, sha256Of } from './bytes/byte-source.ts';
import { openContent } from './bytes/content.ts';
import { openFileInput } from './file-inputs.ts';
import { type OpenedInput, type OpenOptions, overlayOptions } from './opened-input.ts';
import { chooseRecordings, recordingFacts } from './recording-facts.ts';

/** Progress is told after this many bytes, since a port's chunks are only a few bytes each. */
const PROGRESS_STEP_BYTES = 256 * 1024;

export async function openRecordingInputs(
  path: string,
  name: string,
  options: OpenOptions,
  withoutStream?: number,
): Promise<OpenedInput[]> {
  const recordings = readRecordingFile(path, (reader) => reader.recordings);
  const chosen = chooseRecordings(name, recordings, options.recording);
  const inputs: OpenedInput[] = [];
  for (const recording of chosen) {
    const own: OpenedInput[] = [];
    const ports = recording.streams.filter(({ kind, sizeBytes }) => kind === 'port' && sizeBytes > 0);
    if (ports.length > 0) own.push(portsInput(path, name, recording, ports, options.headingField));
    for (const stream of recording.streams.filter(({ kind, stream }) => kind === 'file' && stream !== withoutStream)) {
      const source = storedSource(path, recording, [stream], stream.name);
      const reading = overlayOptions(readingOptionsSchema.safeParse(stream.options).data ?? {}, options);
      own.push(await openFileInput(source, await openContent(source, reading.encoding), reading));
    }
    const warnings = recordingWarnings(name, recording, options.recording === undefined ? recordings : [recording]);
    const [first, ...rest] = own.map((input) => withFacts(input, recording, warnings));
    if (first) inputs.push(withMarkers(first, storedMarkers(recording)), ...rest);
  }
  if (inputs.length === 0)
    throw new UserError(`${name} is an empty recording: no bytes arrived. Check the ports and record again.`);
  return inputs;
}

function recordingWarnings(name: string, recording: StoredRecording, among: StoredRecording[]): string[] {
  const warnings: string[] = [];
  if (recording.state === 'open') {
    warnings.push(
      `${name} was interrupted or is still being recorded. If it is a copy, its end may be in the -wal file beside the original.`,
    );
  }
  const lost = recording.events.filter(({ kind }) => kind === 'lost').length;
  if (lost > 0) warnings.push(`${name}: data that arrived could not be stored in ${lost} places.`);
  if (among.length > 1) {
    warnings.push(
      `${name} holds ${among.length} recordings, and number ${among.indexOf(recording) + 1} is used. Choose with --recording N or all.`,
    );
  }
  return warnings;
}

function withFacts(input: OpenedInput, recording: StoredRecording, warnings: string[]): OpenedInput {
  return {
    ...input,
    recording: recordingFacts(recording),
    settings: analysisSettingsSchema.safeParse(recording.properties.settings).data ?? input.settings,
    read(sink, onProgress) {
      if (recording.simulated) sink.simulated();
      for (const warning of warnings) sink.warn(warning);
      input.read(sink, onProgress);
    },
  };
}

/** A table finds its own markers only as it is read. */
function withMarkers(input: OpenedInput, stored: StoredMarker[]): OpenedInput {
  const markers: NonNullable<OpenedInput['markers']> = [...stored];
  return {
    ...input,
    markers,
    read(sink, onProgress) {
      input.read(sink, onProgress);
      markers.splice(stored.length, markers.length, ...(input.markers ?? []));
    },
  };
}

function* storedChunks(
  path: string,
  recording: StoredRecording,
  streams: StoredStream[],
  onProgress?: (share: number) => void,
): Generator<Chunk> {
  const totalBytes = totalSize(streams);
  const reader = new RecordingReader(path);
  let [doneBytes, toldBytes] = [0, 0];
  try {
    for (const chunk of reader.chunks(recording, { streams })) {
      yield chunk;
      doneBytes += chunk.bytes.length;
      if (doneBytes - toldBytes < PROGRESS_STEP_BYTES) continue;
      toldBytes = doneBytes;
      onProgress?.(Math.min(1, doneBytes / totalBytes));
    }
  } finally {
    reader.close();
  }
}

function totalSize(streams: StoredStream[]): number {
  return streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
}

/** The streams one after the other. */
function storedSource(path: string, recording: StoredRecording, streams: StoredStream[], name: string): ByteSource {
  return {
    name,
    sizeBytes: totalSize(streams),
    *chunks(watcher) {
      for (const stream of streams)
        for (const { bytes } of storedChunks(path, recording, [stream], watcher?.onProgress)) yield bytes;
    },
  };
}

function portsInput(
  path: string,
  name: string,
  recording: StoredRecording,
  ports: StoredStream[],
  headingField: number | undefined,
): OpenedInput {
  const { startUtcS, durationS, events } = recording;
  return {
    name,
    format: 'recording',
    sizeBytes: totalSize(ports),
    sha256: () => sha256Of(storedSource(path, recording, ports, name).chunks()),
    streams: ports.map((port) => {
      const source = storedSource(path, recording, [port], port.name);
      return { ...source, role: port.role, sha256: () => sha256Of(source.chunks()) };
    }),
    gaps: events
      .filter(({ kind }) => kind === 'gap' || kind === 'suspend' || kind === 'lost')
      .map(({ startS, endS }) => ({
        startS: startUtcS + startS,
        endS: startUtcS + (endS ?? Math.max(startS, durationS)),
      })),
    read(sink, onProgress) {
      const decoders: StreamDecoder[] = [];
      for (const port of ports) {
        if (port.kind !== 'port') continue;
        const options = portDecoderOptions(
          port,
          ports.filter((each) => each.kind === 'port'),
        );
        decoders[port.stream] = new StreamDecoder(sink, {
          ...options,
          headingField: headingField ?? options.headingField,
        });
      }
      for (const { stream, bytes, elapsedS, afterBreak } of storedChunks(path, recording, ports, onProgress)) {
        if (afterBreak) decoders[stream].finish();
        decoders[stream].push(bytes, startUtcS + elapsedS);
      }
      for (const { stream } of ports) decoders[stream].finish();
    },
  };
}
