import { computed, effect, signal } from '@preact/signals';
import { measureStationary } from '../../../shared/calibration/stationary/stationary.ts';
import { longestStepS } from '../../../shared/series/sampling.ts';
import { settingsOfTest, startRecording, stopRecording } from '../../panels/session/recording-controls.tsx';
import { preference } from '../../preferences/preference.ts';
import { loadCheckpoint, saveCheckpoint } from '../../state/session/checkpoint.ts';
import { comparison, onFeed } from '../../state/session/live-feed.ts';
import { liveSettings } from '../../state/session/live-settings.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';
import { bandEdgesOf, PAPER_PLAN, type Plan, planSchema } from './plan.ts';
import { advance, emptyProgress, type Progress, stepsOf } from './progress.ts';

const CHECKPOINT_MS = 2000;
/** The ends of a stop are not quite still. */
const SETTLING_S = 5;
/** Rows from which the receiver's usual interval is judged. */
const RECENT_ROWS = 16;

/** A test lasts as long as its recording. */
export interface TestRun {
  recordingId: string;
  timeline: number;
  plan: Plan;
  /** Changes in place as the data arrives. */
  progress: Progress;
  /** Indices of the steps that the user put off. They still gather time. */
  skipped: number[];
  /** Of the stop that completed the rest, for the table on the way. */
  sigmaMagDeg?: number;
}

export const plan = preference('plan', planSchema, PAPER_PLAN);
export const run = signal(loadCheckpoint<TestRun>('guided-test', 'window'));
export const isRunning = computed(() => run.value !== null && run.value.recordingId === recordingId.value);

export async function startTest(): Promise<void> {
  const recording = session.peek()?.recording ?? (await startRecording('Guided test'));
  const state = session.peek();
  if (!recording || !state) return;
  session.value = { ...state, recording };
  const progress = emptyProgress(plan.peek(), Math.max(recording.startS, comparison.peek().nowS));
  run.value = { recordingId: recording.id, timeline: state.timeline, plan: plan.peek(), progress, skipped: [] };
}

function completeSteps({ plan, progress }: TestRun): boolean[] {
  return stepsOf(plan, progress).map(({ complete }) => complete);
}

function sigmaOfPresentStop({ throughS, stop }: Progress): number | undefined {
  const { timeS, headingDeg } = comparison.peek().headings.view();
  const spans = [{ startS: throughS - stop.lengthS + SETTLING_S, endS: throughS - SETTLING_S }];
  const stationary = measureStationary(timeS, headingDeg, { spans });
  return stationary && !stationary.moved ? stationary.sigmaMagDeg : undefined;
}

onFeed((_, paired, timeline) => {
  const current = run.peek();
  if (!current || !isRunning.peek() || paired.length === 0) return;
  if (timeline !== current.timeline) {
    current.timeline = timeline;
    current.progress.throughS = paired.timeS[0];
  }
  const before = completeSteps(current);
  const { timeS } = comparison.peek().epochs.view(paired.length + RECENT_ROWS);
  advance(current.plan, current.progress, paired, longestStepS(timeS));
  const after = completeSteps(current);
  if (after.every((complete, i) => complete === before[i])) return;
  const justRested = current.plan.restS > 0 && after[0] && !before[0];
  run.value = { ...current, ...(justRested && { sigmaMagDeg: sigmaOfPresentStop(current.progress) }) };
  const allComplete = after.every(Boolean);
  playSound(allComplete ? 'test-complete' : 'leg-complete');
  if (allComplete) void stopRecording();
});

// The test is judged in a band for each leg, and by its own rest rather than by an older sigma in the profile.
effect(() => {
  if (!run.value || !isRunning.value) {
    settingsOfTest.value = {};
    return;
  }
  const { profile, minSpeedMps } = liveSettings.value;
  const edgesMps = bandEdgesOf(run.value.plan);
  const rested = run.value.plan.restS > 0 && completeSteps(run.value)[0];
  settingsOfTest.value = {
    bandEdgesMps: edgesMps,
    minSpeedMps: Math.min(minSpeedMps, edgesMps[0]),
    profile: profile && rested ? { ...profile, sigmaMagDeg: null } : profile,
  };
});

function keepRun(): void {
  saveCheckpoint('guided-test', 'window', run.peek());
}

run.subscribe(keepRun);
isRunning.subscribe(keepRun);
addEventListener('pagehide', keepRun);
setInterval(() => isRunning.peek() && keepRun(), CHECKPOINT_MS);
