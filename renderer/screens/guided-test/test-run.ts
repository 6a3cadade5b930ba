import { computed, effect, signal } from '@preact/signals';
import type { TestDefinition } from '../../../shared/analysis/types/test-definition.ts';
import { longestStepS } from '../../../shared/math/series/sampling.ts';
import { startRecording, stopRecording } from '../../panels/session/recording-controls.tsx';
import { loadCheckpoint, saveCheckpoint } from '../../state/session/checkpoint.ts';
import { onJudged } from '../../state/session/live-analyst.ts';
import { comparison, onFeed } from '../../state/session/live-feed.ts';
import { guidance } from '../../state/session/live-settings.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';
import { creditLegs, creditRest, emptyProgress, type Progress, stepsOf } from './progress.ts';

const CHECKPOINT_MS = 2000;
/** Rows from which the receiver's usual interval is judged. */
const RECENT_ROWS = 16;

/** A test lasts as long as its recording. */
export interface TestRun {
  recordingId: string;
  timeline: number;
  definition: TestDefinition;
  /** Changes in place as the data arrives. */
  progress: Progress;
  /** Indices of the steps that the user put off. They still gather time. */
  skipped: number[];
}

export const run = signal(loadCheckpoint<TestRun>('guided-test', 'window'));
export const isRunning = computed(() => run.value !== null && run.value.recordingId === recordingId.value);

export async function startTest(definition: TestDefinition): Promise<void> {
  const recording = session.peek()?.recording ?? (await startRecording(definition.name));
  const state = session.peek();
  if (!recording || !state) return;
  session.value = { ...state, recording };
  const progress = emptyProgress(definition.plan, Math.max(recording.startS, comparison.peek().nowS));
  run.value = { recordingId: recording.id, timeline: state.timeline, definition, progress, skipped: [] };
}

/** What was driven so far stays as a recording of its own. */
export async function restartTest({ definition }: TestRun): Promise<void> {
  await stopRecording();
  await startTest(definition);
}

function completeSteps({ definition, progress }: TestRun): boolean[] {
  return stepsOf(definition.plan, progress).map(({ complete }) => complete);
}

/** Lets `credit` add time to the running test, and announces the steps that this completes. */
function advance(credit: (test: TestRun, longestStepS: number) => void): void {
  const current = run.peek();
  if (!current || !isRunning.peek()) return;
  const before = completeSteps(current);
  credit(current, longestStepS(comparison.peek().epochs.view(RECENT_ROWS).timeS));
  const after = completeSteps(current);
  if (after.every((complete, i) => complete === before[i])) return;
  run.value = { ...current };
  const allComplete = after.every(Boolean);
  playSound(allComplete ? 'test-complete' : 'leg-complete');
  if (allComplete) void stopRecording();
}

onFeed((_, paired, timeline) => {
  if (paired.length === 0) return;
  advance((test, gapS) => {
    if (timeline !== test.timeline) {
      test.timeline = timeline;
      Object.assign(test.progress, { restThroughS: paired.timeS[0], legsThroughS: paired.timeS[0] });
    }
    creditRest(test.progress, paired, gapS);
  });
});

onJudged((judged) => advance(({ definition, progress }, gapS) => creditLegs(definition.plan, progress, judged, gapS)));

effect(() => {
  const test = isRunning.value ? run.value : null;
  guidance.value = test && { test: test.definition, rested: test.definition.plan.restS > 0 && completeSteps(test)[0] };
});

function keepRun(): void {
  saveCheckpoint('guided-test', 'window', run.peek());
}

run.subscribe(keepRun);
isRunning.subscribe(keepRun);
addEventListener('pagehide', keepRun);
setInterval(() => isRunning.peek() && keepRun(), CHECKPOINT_MS);
