import type { ImportOutcome } from '../../shared/contract/catalogue.ts';
import { isUnixTime } from '../../shared/gnss/time.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { cacheKey, cachePath, writeCachedDrive } from './drive-cache.ts';
import { type DriveSpan, readEntry, readStoredRecording } from './recording-entry.ts';
import type { Shelved } from './task.ts';

/** Ends a change to a recording's files. The drive that was decoded for it goes into the cache. */
export function importOutcome({ dataFolder, id, path }: Shelved, choices: DriveChoices, drive: Drive): ImportOutcome {
  writeCachedDrive(cachePath(dataFolder, id), cacheKey(readStoredRecording(path), choices), drive);
  return {
    recording: readEntry(id, path),
    epochs: Math.max(0, ...Object.values(drive.tracks).map(({ length }) => length)),
    compassSamples: drive.compass?.samples.length ?? 0,
    tally: drive.tally,
    warnings: [...drive.warnings],
  };
}

/** Where dated and undated files are mixed, the undated times lie on another scale and say nothing of the length. */
export function driveSpan({ tracks, compass, alignment }: Drive): DriveSpan {
  const columns = [...Object.values(tracks), ...(compass && alignment === 'compass-clock' ? [compass.samples] : [])]
    .map(({ timeS, length }) => timeS.subarray(0, length))
    .filter(({ length }) => length > 0);
  if (columns.length === 0) return { startUtcS: null, durationS: null };
  const endS = Math.max(...columns.map((timesS) => timesS[timesS.length - 1]));
  const dated = isUnixTime(endS);
  const startS = Math.min(...columns.flatMap((timesS) => (dated ? timesS.find(isUnixTime) : timesS[0]) ?? []));
  return { startUtcS: dated ? startS : null, durationS: endS - startS };
}
