import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import type { LiveEvent, SessionState } from '../../../shared/contract/session.ts';
import { emptyTotals, type LiveComparison, type Totals } from '../live/live-comparison.ts';

/** Raise it when the shape of anything that is kept here changes. */
const PREFIX = 'azimuth.2.';

/** Keeps running totals across a reload of the window. `owner` says what they are totals of. */
export function saveCheckpoint(name: string, owner: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify({ owner, value }));
  } catch {
    // Without storage a reload starts from the main process's history, and the recording is not affected.
  }
}

export function loadCheckpoint<Value>(name: string, owner: string): Value | null {
  try {
    const saved = JSON.parse(localStorage.getItem(PREFIX + name) ?? 'null');
    return saved?.owner === owner ? saved.value : null;
  } catch {
    return null;
  }
}

/** Totals are kept for this many settings, so that trying another method does not lose the track. */
const MOST_KEPT = 4;

function kept(recordingId: string, timeline: number): [key: string, totals: Totals][] {
  return loadCheckpoint('totals', `${timeline} ${recordingId}`) ?? [];
}

/** The main process hands a reloaded window only the recent past. The track of what came before is kept here. */
export function keepTotals(recordingId: string, timeline: number, live: LiveComparison): void {
  const key = JSON.stringify([live.settings, live.missedWeekRollovers]);
  const others = kept(recordingId, timeline).filter(([own]) => own !== key);
  saveCheckpoint('totals', `${timeline} ${recordingId}`, [[key, live.totals], ...others].slice(0, MOST_KEPT));
}

/** The totals kept for this recording and these settings if the history follows on from them, and else empty ones. */
export function resumeTotals(settings: AnalysisSettings, state: SessionState, history: LiveEvent | null): Totals {
  const { recording, timeline, nowS, countedFromS } = state;
  const { tracks = {}, compassSamples, missedWeekRollovers = 0 } = history?.update ?? {};
  const trackFromS = Math.min(nowS, ...Object.values(tracks).flatMap((track) => track.timeS[0] ?? []));
  const pairsFromS = Math.max(trackFromS, compassSamples?.timeS[0] ?? trackFromS);
  const key = JSON.stringify([settings, missedWeekRollovers]);
  const saved = recording && kept(recording.id, timeline).find(([own]) => own === key)?.[1];
  if (saved?.throughS && saved.throughS >= pairsFromS) return saved;
  return emptyTotals(Math.max(pairsFromS, countedFromS));
}
