import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { type AnalysisSettings, analysisSettingsSchema } from '../../shared/analysis/types/settings.ts';
import { type RecordingEntry, recordingResultSchema } from '../../shared/contract/catalogue.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { chooseRecordings, recordingFacts } from '../import/recording-facts.ts';
import type { RecordingFolder } from '../storage/recording-folder.ts';
import type { StoredRecording } from '../storage/recording-format.ts';
import { readRecordingFile } from '../storage/recording-reader.ts';
import { salvagedCopy } from '../storage/salvage/sound-recordings.ts';
import { DamagedError } from '../storage/storage-errors.ts';

/** The property `span`: when the drive in imported files took place, which only decoding them can tell. */
const spanSchema = z.object({ startUtcS: z.number().nullable(), durationS: z.number().nullable() });
export type DriveSpan = z.infer<typeof spanSchema>;

/** The recording that a file of the catalogue stands for. Throws `DamagedError`, so that nothing writes to such a file. */
export function readStoredRecording(path: string, read = readRecordingFile): StoredRecording {
  if (!statSync(path, { throwIfNoEntry: false })) throw new UserError('That recording is no longer under Recordings.');
  const [recording] = chooseRecordings(
    path,
    read(path, (reader) => reader.recordings),
  );
  if (!recording) throw new UserError(`${path} holds no recording. Delete it.`);
  return recording;
}

/** The property `recordedSettings` is set when `settings` first changes after the recording. */
export function recordedSettings({ properties, streams }: StoredRecording): AnalysisSettings | null {
  if (!streams.some(({ kind }) => kind === 'port')) return null;
  return (
    analysisSettingsSchema.safeParse(
      'recordedSettings' in properties ? properties.recordedSettings : properties.settings,
    ).data ?? null
  );
}

/** A file that cannot be opened is listed too, with the reason. Only a worker has time to `read` it with `readSound`. */
export function readEntry(id: string, path: string, read = readRecordingFile): RecordingEntry {
  const file = statSync(path, { throwIfNoEntry: false });
  const blank: RecordingEntry = {
    ...{
      id,
      name: id,
      vehicle: '',
      notes: '',
      startUtcS: null,
      durationS: null,
      simulated: false,
      streams: [],
      files: [],
      damaged: false,
      result: null,
      problem: null,
    },
    storedUtcS: (file?.mtimeMs ?? 0) / 1000,
    sizeBytes: file?.size ?? 0,
  };
  try {
    const recording = readStoredRecording(path, read);
    const { name, vehicle, notes } = recordingFacts(recording);
    const { startUtcS, durationS, simulated, streams, properties } = recording;
    const span = streams.some(({ kind }) => kind === 'port')
      ? { startUtcS, durationS }
      : spanSchema.safeParse(properties.span).data;
    return {
      ...blank,
      ...span,
      ...{ name: name || id, vehicle, notes, simulated, storedUtcS: startUtcS },
      damaged: salvagedCopy(path) !== undefined,
      streams: streams.map((stream) => stream.name),
      files: streams
        .filter(({ kind }) => kind === 'file')
        .map(({ stream, name, sizeBytes }) => ({ stream, name, sizeBytes })),
      result: recordingResultSchema.safeParse(properties.result).data ?? null,
    };
  } catch (error) {
    return { ...blank, damaged: error instanceof DamagedError, problem: (error as Error).message };
  }
}

/** Opens only the files that changed, one to a turn of the event loop, since this thread also logs. */
export class RecordingList {
  private readonly folder: RecordingFolder;
  private readonly salvage: (id: string) => Promise<RecordingEntry>;
  private known = new Map<string, { stamp: string; entry: RecordingEntry }>();

  /** `salvage` reads the entry of a damaged file, off this thread. */
  constructor(folder: RecordingFolder, salvage: (id: string) => Promise<RecordingEntry>) {
    this.salvage = salvage;
    this.folder = folder;
  }

  async entries(): Promise<RecordingEntry[]> {
    const found: typeof this.known = new Map();
    for (const id of this.folder.ids()) {
      const path = this.folder.pathOf(id);
      const stamp = stampOf(path);
      let item = this.known.get(id);
      if (item?.stamp !== stamp || (item.entry.problem && !item.entry.damaged)) {
        const entry = readEntry(id, path);
        item = { stamp, entry: entry.damaged ? await this.salvage(id).catch(() => entry) : entry };
        await nextTurn();
      }
      found.set(id, item);
    }
    this.known = found;
    return [...found.values()].map(({ entry }) => entry).sort((a, b) => b.storedUtcS - a.storedUtcS);
  }

  /** Damage among the data shows only when they are read. It holds until the file changes. */
  noteDamaged(entry: RecordingEntry): void {
    this.known.set(entry.id, { stamp: stampOf(this.folder.pathOf(entry.id)), entry });
  }

  isDamaged(id: string): boolean {
    const item = this.known.get(id);
    return item?.entry.damaged === true && item.stamp === stampOf(this.folder.pathOf(id));
  }

  /** For a change that may come too soon to show in the file's time. */
  forget(id: string): void {
    this.known.delete(id);
  }
}

function stampOf(path: string): string {
  const files = [path, `${path}-wal`].map((each) => statSync(each, { throwIfNoEntry: false }));
  // Reading makes an empty log for a moment.
  return files.map((file) => (file?.size ? `${file.mtimeMs}:${file.size}` : '')).join();
}
