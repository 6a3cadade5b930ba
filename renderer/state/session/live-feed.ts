import { effect, signal, untracked } from '@preact/signals';
import type { LiveEvent } from '../../../shared/contract/session.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { api, connectionState, onEvent } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { emptyTotals, LiveComparison } from '../live/live-comparison.ts';
import type { PairedEpochs } from '../live/live-source.ts';
import { keepTotals, loadCheckpoint, resumeTotals, saveCheckpoint } from './checkpoint.ts';
import { liveSettings, settingsAreKnown } from './live-settings.ts';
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
let countedFromS = 0;
let sourcesVersion = 0;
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
  const charted = comparison.peek().chosen.name;
  return compassSource !== null && charted !== '' && compassSource.name !== charted;
}

function follow(event: LiveEvent): void {
  const isNext = event.timeline === position.timeline && event.sequence > position.sequence;
  if (heldEvents) heldEvents.push(event);
  else if (event.timeline > position.timeline) void rebuild();
  else if (isNext && (correctsDate(event.update) || chartsAnother(event.update))) void rebuild();
  else if (isNext) ingest(comparison.peek(), event);
}

/** Starts again from the main process's history, with the present settings. */
async function rebuild(): Promise<void> {
  if (!settingsAreKnown.peek()) return;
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
  ({ countedFromS, sourcesVersion } = snapshot.state);
  live.totals = resumeTotals(live.settings, snapshot.state, snapshot.history);
  comparison.value = live;
  session.value = snapshot.state;
  if (snapshot.history) ingest(live, snapshot.history);
  live.chosen.raised = loadCheckpoint('frozen', chartedSince()) ?? [];
  heldEvents = null;
  held.forEach(follow);
}

function chartedSince(): string {
  return `${position.timeline} ${countedFromS} ${comparison.peek().chosen.name}`;
}

/** A frozen compass is frozen under any settings. The other faults may be those of the settings. */
function checkpoint(): void {
  const frozen = comparison.peek().chosen.raised.filter(({ fault }) => fault.kind === 'frozen-compass');
  if (position.timeline >= 0) saveCheckpoint('frozen', chartedSince(), frozen);
  if (totalsOf && totalsOf === recordingId.peek()) keepTotals(totalsOf, position.timeline, comparison.peek());
}

onEvent('live', follow);
addEventListener('pagehide', checkpoint);
setInterval(checkpoint, CHECKPOINT_MS);
setInterval(() => slowFrame.value++, SLOW_FRAME_MS);

effect(() => {
  if (liveSettings.value && settingsAreKnown.value && connectionState.value === 'connected') untracked(rebuild);
});

// The table and the track are those of the running recording, and stay when it stops.
session.subscribe((state) => {
  if (!state || heldEvents) return;
  if (state.timeline > position.timeline || state.sourcesVersion > sourcesVersion) void rebuild();
  else if (state.countedFromS !== countedFromS || (state.recording && state.recording.id !== totalsOf)) {
    totalsOf = state.recording?.id ?? null;
    countedFromS = state.countedFromS;
    comparison.peek().countFrom(countedFromS);
  }
});
