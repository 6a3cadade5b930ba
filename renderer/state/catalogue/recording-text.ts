import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { formatUtc } from '../../../shared/gnss/time.ts';

/** In UTC, as the charts and the report are. */
export function dateText({ startUtcS }: RecordingEntry): string {
  return startUtcS === null ? 'No date' : formatUtc(startUtcS).slice(0, 16).replace('T', ' ');
}
