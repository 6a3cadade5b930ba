import { effect, signal, untracked } from '@preact/signals';
import type { LiveEvent } from '../../../shared/contract/session.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { api, connectionState, onEvent } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { emptyTotals, LiveComparison } from '../live/live-comparison.ts';
import type { PairedEpochs } from '../live/live-pairing.ts';
import { keepTotals, resumeTotals } from './kept-totals.ts';
import { liveSettings } from './live-settings.ts';
import { recordingId, session } from './session.ts';

const SLOW_FRAME_MS = 400;
const CHECKPOINT_MS = 5000;

/** After a reload or a change of settings, a listener gets the recent past again. */
type FeedListener = (update: LiveUpdate, paired: PairedEpochs, timeline: number) => void;

/** Replaced when the source or the settings change. In between it changes in place, and `frame` rises. */
export const comparison = signal(freshComparison());
export const frame = signal(0);
/** Rises a few times a second, for what is costly to draw or restless to read. */
export const slowFrame = signal(0);

const listeners = new Set<FeedListener>();
let position = { timeline: -1, sequence: -1 };
let totalsOf: string | null = null;
let chartedSinceRebuild: string | undefined;
/** The events that arrive while a snapshot is awaited. */
let heldEvents: LiveEvent[] | null = null;
let framePending = false;

export function onFeed(listener: FeedListener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function freshComparison(): LiveComparison {
  return new LiveComparison(liveSettings.peek(), emptyTotals(0));
}

function ingest(live: LiveComparison, { timeline, sequence, nowS, update }: LiveEvent): void {
  position = { timeline, sequence };
  const paired = live.ingest(update, nowS);
  for (const listener of listeners) listener(update, paired, timeline);
  if (framePending) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    frame.value++;
  });
}

/** The declination of all that came before was then that of the wrong year. */
function correctsDate({ fix, missedWeekRollovers }: LiveUpdate): boolean {
  return Boolean(fix?.quality) && missedWeekRollovers < comparison.peek().missedWeekRollovers;
}

/** The charts and the faults so far are then those of another device. */
function chartsAnother({ compassSource }: LiveUpdate): boolean {
  const name = compassSource?.name;
  return name !== undefined && name === session.peek()?.liveOptions.compass && name !== chartedSinceRebuild;
}

function follow(event: LiveEvent): void {
  if (heldEvents) heldEvents.push(event);
  else if (event.timeline > position.timeline || correctsDate(event.update) || chartsAnother(event.update))
    void rebuild();
  else if (event.timeline === position.timeline && event.sequence > position.sequence) ingest(comparison.peek(), event);
}

/** Starts again from the main process's history, with the present settings. */
async function rebuild(): Promise<void> {
  const held: LiveEvent[] = [];
  heldEvents = held;
  checkpoint();
  const snapshot = await attempt(() => api.sessionSnapshot());
  if (heldEvents !== held) return;
  if (!snapshot) {
    heldEvents = null;
    return;
  }
  const live = freshComparison();
  position = { timeline: snapshot.state.timeline, sequence: -1 };
  totalsOf = snapshot.state.recording?.id ?? null;
  chartedSinceRebuild = snapshot.history?.update.compassSource?.name;
  live.totals = resumeTotals(live.settings, snapshot.state, snapshot.history);
  comparison.value = live;
  session.value = snapshot.state;
  if (snapshot.history) ingest(live, snapshot.history);
  heldEvents = null;
  held.forEach(follow);
}

function checkpoint(): void {
  if (totalsOf && totalsOf === recordingId.peek()) keepTotals(totalsOf, position.timeline, comparison.peek());
}

onEvent('live', follow);
addEventListener('pagehide', checkpoint);
setInterval(checkpoint, CHECKPOINT_MS);
setInterval(() => slowFrame.value++, SLOW_FRAME_MS);

effect(() => {
  if (liveSettings.value && connectionState.value === 'connected') untracked(rebuild);
});

// The table and the track are those of the running recording, and stay when it stops.
session.subscribe((state) => {
  if (!state || heldEvents) return;
  if (state.timeline > position.timeline) void rebuild();
  else if (state.recording && state.recording.id !== totalsOf) {
    totalsOf = state.recording.id;
    comparison.peek().countFrom(state.recording.startS);
  }
});
