import { analysisSettings, analysisSettingsSchema } from '../../shared/comparison/terms/settings.ts';
import type { OpenedRecording } from '../../shared/contract/catalogue.ts';
import type { Drive } from '../../shared/records/drive.ts';
import type { DriveChoices } from '../../shared/records/drive-choices.ts';
import type { OpenedInput } from '../import/opened-input.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { cacheKey, cachePath, readCachedDrive, writeCachedDrive } from './drive-cache.ts';
import { readEntry, readStoredRecording, recordedSettings } from './recording-entry.ts';
import type { Report, Shelved } from './task.ts';

export async function openShelved({ id, path }: Shelved, withoutStream?: number): Promise<OpenedInput[]> {
  const name = recordingFacts(readStoredRecording(path)).name || id;
  return (await import('../import/recording-inputs.ts')).openRecordingInputs(path, name, {}, withoutStream);
}

/** From the cache if it is current. Only otherwise are the decoders even loaded. */
export async function loadDrive(shelved: Shelved, choices: DriveChoices, report: Report): Promise<Drive> {
  const [path, key] = [cachePath(shelved.dataFolder, shelved.id), cacheKey(readStoredRecording(shelved.path), choices)];
  const cached = readCachedDrive(path, key);
  if (cached) return cached;
  const { buildDrive } = await import('../../shared/drive/build-drive.ts');
  const drive = buildDrive(await openShelved(shelved), {
    ...choices,
    onProgress: (share) => report('Decoding', share),
  });
  writeCachedDrive(path, key, drive);
  return drive;
}

export async function openRecording(
  shelved: Shelved,
  wanted: DriveChoices | null,
  report: Report,
): Promise<OpenedRecording> {
  const stored = readStoredRecording(shelved.path);
  const choices = wanted ?? recordingFacts(stored).choices;
  return {
    recording: readEntry(shelved.id, shelved.path),
    drive: await loadDrive(shelved, choices, report),
    choices,
    settings: analysisSettingsSchema.safeParse(stored.properties.settings).data ?? analysisSettings(),
    recordedSettings: recordedSettings(stored),
  };
}
