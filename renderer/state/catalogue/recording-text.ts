import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { formatUtc } from '../../../shared/gnss/time.ts';
import { clockText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';

/** In UTC, as the charts and the report are. */
export function dateText({ startUtcS }: RecordingEntry): string {
  return startUtcS === null ? 'No date' : formatUtc(startUtcS).slice(0, 16).replace('T', ' ');
}

export function durationText({ durationS }: RecordingEntry): string {
  return durationS === null ? UNKNOWN : clockText(durationS);
}
