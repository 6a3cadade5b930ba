import { type DriveChoices, driveChoicesSchema } from '../../shared/model/drive-choices.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { placeLabel, portDecoderOptions, relabeller } from '../storage/decoder-options.ts';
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

export function recordingFacts({ properties, streams }: StoredRecording): RecordingFacts {
  const text = (value: unknown): string => (typeof value === 'string' ? value : '');
  return {
    name: text(properties.name),
    vehicle: text(properties.vehicle),
    notes: text(properties.notes),
    choices: followRenaming(driveChoicesSchema.safeParse(properties.choices).data ?? {}, streams),
  };
}

/** Earlier releases kept the name that a source had when it was chosen, though its port was named afterwards. */
function followRenaming(choices: DriveChoices, streams: StoredRecording['streams']): DriveChoices {
  const ports = streams.filter((stream) => stream.kind === 'port');
  const labels = ports.map((port) => portDecoderOptions(port, ports).label ?? '');
  const former = ports.flatMap(({ name }, i) =>
    [name, placeLabel(name)].map((old): [string, string] => [old, labels[i]]),
  );
  const relabel = relabeller(former.filter(([old]) => !labels.includes(old)));
  for (const role of ['receiver', 'compass'] as const) if (choices[role]) choices[role] = relabel(choices[role]);
  return choices;
}

export function hasBytes({ streams }: StoredRecording): boolean {
  return streams.some(({ sizeBytes }) => sizeBytes > 0);
}
