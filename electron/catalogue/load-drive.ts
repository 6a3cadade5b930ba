import {
  type AnalysisSettings,
  analysisSettings,
  analysisSettingsSchema,
} from '../../shared/analysis/types/settings.ts';
import type { OpenedRecording, TrackSketch } from '../../shared/contract/catalogue.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import type { Fix } from '../../shared/model/sink.ts';
import type { OpenedInput } from '../import/opened-input.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { readSound, salvagedCopy } from '../storage/salvage/sound-recordings.ts';
import { cacheKey, cachePath, readCachedDrive, writeCachedDrive } from './drive-cache.ts';
import { readEntry, readStoredRecording, recordedSettings } from './recording-entry.ts';
import type { Report, Shelved } from './task.ts';

export async function openShelved({ id, path }: Shelved, withoutStream?: number): Promise<OpenedInput[]> {
  const name = recordingFacts(readStoredRecording(path, readSound)).name || id;
  return (await import('../import/recording-inputs.ts')).openRecordingInputs(path, name, {}, withoutStream);
}

/** From the cache if it is current. Only otherwise are the decoders even loaded. */
export async function loadDrive(shelved: Shelved, choices: DriveChoices, report: Report): Promise<Drive> {
  const [path, key] = [
    cachePath(shelved.dataFolder, shelved.id),
    cacheKey(readStoredRecording(shelved.path, readSound), choices),
  ];
  const cached = readCachedDrive(path, key);
  if (cached) return cached;
  const { buildDrive } = await import('../../shared/drive/build-drive.ts');
  const { sketch, onFix } = sketchTrack();
  const drive = buildDrive(await openShelved(shelved), {
    ...choices,
    onFix,
    onProgress: (share) => report('Decoding', share, sketch),
  });
  // Each opening must find the damage again, so that nothing is written to that file.
  if (!salvagedCopy(shelved.path)) void writeCachedDrive(path, key, drive);
  return drive;
}

/** With the smoothed track if the settings ask for it. That is made while decoding, since the cache holds no raw data. */
export async function loadDriveFor(
  shelved: Shelved,
  choices: DriveChoices,
  { method }: AnalysisSettings,
  report: Report,
): Promise<Drive> {
  const drive = await loadDrive(shelved, choices, report);
  return method === 'smooth' && !drive.tracks.smooth && drive.tracks.best
    ? loadDrive(shelved, { ...choices, smooth: true }, report)
    : drive;
}

export async function openRecording(
  shelved: Shelved,
  wanted: DriveChoices | null,
  report: Report,
): Promise<OpenedRecording> {
  const stored = readStoredRecording(shelved.path, readSound);
  const choices = wanted ?? recordingFacts(stored).choices;
  const drive = await loadDrive(shelved, choices, report);
  return {
    recording: readEntry(shelved.id, shelved.path, readSound),
    drive,
    choices,
    settings: analysisSettingsSchema.safeParse(stored.properties.settings).data ?? analysisSettings(),
    recordedSettings: recordedSettings(stored),
  };
}

const MOST_POINTS = 2000;

/** An even sample of the positions decoded so far, to look at while the rest is. */
function sketchTrack(): { sketch: TrackSketch; onFix(fix: Fix): void } {
  const sketch: TrackSketch = { latDeg: [], lonDeg: [] };
  let [seen, stride] = [0, 1];
  function onFix({ latDeg, lonDeg }: Fix): void {
    if (seen++ % stride !== 0 || Number.isNaN(latDeg + lonDeg)) return;
    sketch.latDeg.push(latDeg);
    if (sketch.lonDeg.push(lonDeg) < MOST_POINTS) return;
    for (const name of ['latDeg', 'lonDeg'] as const) sketch[name] = sketch[name].filter((_, i) => i % 2 === 0);
    stride *= 2;
  }
  return { sketch, onFix };
}
