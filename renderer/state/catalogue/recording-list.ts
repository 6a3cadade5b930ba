import { signal } from '@preact/signals';
import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';
import { dateText } from './recording-text.ts';
import { saveWithProgress } from './saving.ts';

/** Null until the first answer. */
export const recordings = signal<RecordingEntry[] | null>(null);
export const listProblem = signal('');

let latestRequest = 0;

export async function refreshRecordings(): Promise<void> {
  const request = ++latestRequest;
  try {
    const entries = await api.listRecordings();
    if (request !== latestRequest) return;
    recordings.value = entries;
    listProblem.value = '';
  } catch (error) {
    listProblem.value = messageOf(error);
  }
}

onConnected(refreshRecordings);
onEvent('recordingsChanged', refreshRecordings);

/** Every word must be found somewhere in the entry, whatever its case and accents. */
export function matchesSearch(entry: RecordingEntry, search: string): boolean {
  const { name, vehicle, notes, streams, result, simulated } = entry;
  const text = folded(
    [name, vehicle, notes, dateText(entry), result?.verdict, simulated ? 'simulated' : '', ...streams].join('\n'),
  );
  return folded(search)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Of one that is running, a whole file of all that is recorded so far. */
export function saveCopy({ id, name }: Pick<RecordingEntry, 'id' | 'name'>, what = 'the recording'): Promise<void> {
  return saveWithProgress(what, `${name}.azdb`, (jobId, handle) => api.saveRecordingCopy(jobId, id, handle));
}

/** The recordings that are ticked in the list. */
export const tickedIds = signal<string[]>([]);
/** Those that are shown as a campaign, the oldest first, or as a drive before a correction and one after it. */
export const shownRuns = signal<{ ids: string[]; beforeAfter: boolean } | null>(null);
