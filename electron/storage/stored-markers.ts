import { UserError } from '../../shared/text/user-error.ts';
import type { RecordingEvent, StoredRecording } from './recording-format.ts';
import { changeRecordingFile } from './recording-writer.ts';

export interface StoredMarker {
  id: number;
  /** On the host's clock, or on the decoded drive's where `onDriveClock` says so. */
  hostS: number;
  onDriveClock: boolean;
  note: string;
}

export function storedMarkers({ events, startUtcS }: StoredRecording): StoredMarker[] {
  return events.filter(isMarker).map(({ event, kind, startS, text }) => {
    const onDriveClock = kind === 'drive-marker';
    return { id: event, hostS: onDriveClock ? startS : startUtcS + startS, onDriveClock, note: text };
  });
}

/** Marks an instant of a finished recording, by the time of its decoded drive. Returns the marker's id. */
export function addStoredMarker(path: string, { id, events }: StoredRecording, timeS: number, note: string): number {
  const event = events.reduce((next, each) => Math.max(next, each.event + 1), 0);
  const marker = { event, kind: 'drive-marker', stream: null, startS: timeS, endS: null, text: note } as const;
  changeRecordingFile(path, (writer) => writer.putEvent(id, marker));
  return event;
}

/** A null note deletes the marker. */
export function changeStoredMarker(path: string, recording: StoredRecording, id: number, note: string | null): void {
  const marker = recording.events.find((each) => each.event === id && isMarker(each));
  if (!marker) throw new UserError('That marker is no longer in the recording. Open the recording again.');
  changeRecordingFile(path, (writer) => writer.changeMarker(recording.id, marker, note));
}

function isMarker({ kind }: RecordingEvent): boolean {
  return kind === 'marker' || kind === 'drive-marker';
}
