import { analysisSettingsSchema } from '../../shared/analysis/types/settings.ts';
import { readingOptionsSchema } from '../../shared/contract/catalogue.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { StoredRecording, StoredStream } from '../storage/recording-format.ts';
import { readSound } from '../storage/salvage/sound-recordings.ts';
import { type StoredMarker, storedMarkers } from '../storage/stored-markers.ts';
import { openContent } from './bytes/content.ts';
import { openFileInput } from './file-inputs.ts';
import { type OpenedInput, type OpenOptions, overlayOptions } from './opened-input.ts';
import { chooseRecordings, recordingFacts } from './recording-facts.ts';
import { afterReading, portsInput, storedSource } from './recording-streams.ts';
import { describeUnfinished, recordingWarnings } from './recording-warnings.ts';

export interface RecordingInput extends OpenedInput {
  /** Ask after reading, which is when damage shows. `read` gives them to its sink too. */
  recordingWarnings(): string[];
}

/** A damaged file gives all that is sound in it. `withoutStream` is a stored file to leave out. */
export async function openRecordingInputs(
  path: string,
  name: string,
  options: OpenOptions,
  withoutStream?: number,
): Promise<RecordingInput[]> {
  const { recordings, chosen, hasLog } = readSound(path, (reader) => {
    const chosen = chooseRecordings(name, reader.recordings, options.recording);
    // A port can be read on past damage when it is met. A file is recognised first, and an empty stream is never read.
    for (const recording of reader.recordings) {
      const streams = recording.streams.filter(
        ({ kind, sizeBytes }) => sizeBytes === 0 || (kind === 'file' && chosen.includes(recording)),
      );
      for (const _ of reader.chunks(recording, { streams }));
    }
    return { recordings: reader.recordings, chosen, hasLog: reader.hasLog };
  });
  const inputs: RecordingInput[] = [];
  for (const recording of chosen) {
    const notes: string[] = [];
    if (options.recording === undefined && recordings.length > 1) {
      const number = recordings.indexOf(recording) + 1;
      notes.push(
        `${name} holds ${recordings.length} recordings, and number ${number} is used. Another can be chosen (--recording N or all).`,
      );
    }
    const own = portsInput(path, name, recording, options.headingField);
    for (const file of recording.streams.filter(({ kind, stream }) => kind === 'file' && stream !== withoutStream)) {
      try {
        own.push(await storedFileInput(path, recording, file, options));
      } catch (error) {
        if (!(recording.properties.salvaged && error instanceof UserError)) throw error;
        notes.push(`What is sound of ${file.name} cannot be used. ${error.message}`);
      }
    }
    const warnings = (): string[] => [...recordingWarnings(name, afterReading(path, recording), hasLog), ...notes];
    if (own.length === 0 && recording.properties.salvaged) throw new UserError(warnings().join(' '));
    const markers = storedMarkers(recording);
    inputs.push(...own.map((input, i) => withFacts(input, recording, i === 0 ? markers : [], warnings)));
  }
  if (inputs.length > 0) return inputs;
  if (chosen.some(({ state }) => state === 'open'))
    throw new UserError(`${describeUnfinished(name, hasLog)} What is here holds no data.`);
  throw new UserError(`${name} is an empty recording: no bytes arrived. Check the ports and record again.`);
}

/** Reads all of a file, and gives what a reader of it would be warned of. */
export async function checkRecordingFile(path: string, name: string, options: OpenOptions): Promise<string[]> {
  readSound(path, (reader) => reader.verify());
  const inputs = await openRecordingInputs(path, name, options);
  return [...new Set(inputs.flatMap((input) => input.recordingWarnings()))];
}

async function storedFileInput(
  path: string,
  recording: StoredRecording,
  file: StoredStream,
  options: OpenOptions,
): Promise<OpenedInput> {
  const source = storedSource(path, recording, [file], file.name);
  const reading = overlayOptions(readingOptionsSchema.safeParse(file.options).data ?? {}, options);
  return openFileInput(source, await openContent(source, reading.encoding), reading);
}

function withFacts(
  input: OpenedInput,
  recording: StoredRecording,
  stored: StoredMarker[],
  warnings: () => string[],
): RecordingInput {
  const markers: NonNullable<OpenedInput['markers']> = [...stored];
  return {
    ...input,
    markers,
    recording: recordingFacts(recording),
    recordingWarnings: warnings,
    settings: analysisSettingsSchema.safeParse(recording.properties.settings).data ?? input.settings,
    read(sink, onProgress) {
      if (recording.simulated) sink.simulated();
      input.read(sink, onProgress);
      for (const warning of warnings()) sink.warn(warning);
      // A table finds its own markers only as it is read.
      markers.splice(stored.length, markers.length, ...(input.markers ?? []));
    },
  };
}
