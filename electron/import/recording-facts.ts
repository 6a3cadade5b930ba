import { driveChoicesSchema } from '../../shared/model/drive-choices.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { StoredRecording } from '../storage/recording-format.ts';
import type { RecordingFacts } from './opened-input.ts';

/** By default the latest that holds anything, since `record` adds one to its file each time that it runs. */
export function chooseRecordings(
  name: string,
  recordings: StoredRecording[],
  wanted?: number | 'all',
): StoredRecording[] {
  if (wanted === 'all') return recordings;
  if (wanted === undefined) {
    const filled = recordings.filter(hasBytes);
    return (filled.length > 0 ? filled : recordings).slice(-1);
  }
  if (wanted > recordings.length)
    throw new UserError(`${name} has no recording ${wanted}. It holds ${recordings.length}.`);
  return [recordings[wanted - 1]];
}

export function recordingFacts({ properties }: StoredRecording): RecordingFacts {
  const text = (value: unknown): string => (typeof value === 'string' ? value : '');
  return {
    name: text(properties.name),
    vehicle: text(properties.vehicle),
    notes: text(properties.notes),
    choices: driveChoicesSchema.safeParse(properties.choices).data ?? {},
  };
}

export function hasBytes({ streams }: StoredRecording): boolean {
  return streams.some(({ sizeBytes }) => sizeBytes > 0);
}
