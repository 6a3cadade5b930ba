import { computed, effect, signal } from '@preact/signals';
import { EXCLUSION_REASONS, PAIRED } from '../../../shared/analysis/types/analysis.ts';
import type { TestDefinition } from '../../../shared/analysis/types/test-definition.ts';
import { FIX_LABELS } from '../../../shared/contract/link.ts';
import { longestStepS } from '../../../shared/math/series/sampling.ts';
import { EXCLUSION_LABELS } from '../../../shared/output/wording/figures.ts';
import { startRecording, stopRecording } from '../../panels/session/recording-controls.tsx';
import { Exploration } from '../../state/exploration/exploration.ts';
import { currentScreen } from '../../state/navigation.ts';
import { loadCheckpoint, saveCheckpoint } from '../../state/session/checkpoint.ts';
import { chooseCompass, missingCompass } from '../../state/session/compass-choice.ts';
import { onJudged } from '../../state/session/live-analyst.ts';
import { comparison, onFeed } from '../../state/session/live-feed.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';
import { runningTest, type TestRun, testRun } from '../../state/session/tests.ts';
import { creditLegs, creditRest, emptyProgress, holdToAnalysis, type Progress, stepsOf } from './progress.ts';
import { targetText } from './step-list.tsx';

const CHECKPOINT_MS = 2000;
/** Rows from which the receiver's usual interval is judged. */
const RECENT_ROWS = 16;

const runningId = computed(() => runningTest.value?.recordingId);

/** Each window counts for itself from the same data, in place. The count guides the driver, and gives no verdict. */
export const progress = computed(() => {
  const id = runningId.value;
  const test = runningTest.peek();
  if (!id || !test) return null;
  const startS = session.peek()?.recording?.startS ?? 0;
  return loadCheckpoint<Progress>('progress', id) ?? emptyProgress(test.definition.plan, startS);
});

/** Why the latest judged epoch is not compared, or `PAIRED`. */
const latestExclusion = signal(PAIRED);

/** A running recording is saved first, so that nothing from before the test counts in it. */
export async function startTest(definition: TestDefinition): Promise<void> {
  if (recordingId.peek()) await stopRecording();
  const recording = await startRecording(definition.name);
  if (recording) testRun.value = { recordingId: recording.id, definition, skipped: [], rested: false };
}

/** Lets `credit` add time to the running test, and announces the steps that this completes. */
function advance(credit: (test: TestRun, counted: Progress, longestStepS: number) => void): void {
  const [test, counted, live] = [runningTest.peek(), progress.peek(), comparison.peek()];
  if (!test || !counted || missingCompass()) return;
  const { plan } = test.definition;
  const completeSteps = (): boolean[] => stepsOf(plan, counted).map(({ done }) => done);
  const before = completeSteps();
  credit(test, counted, longestStepS(live.epochs.view(RECENT_ROWS).timeS));
  const coversTest = live.analysedFromS <= (session.peek()?.recording?.startS ?? 0);
  if (completeSteps().every(Boolean) && coversTest)
    holdToAnalysis(plan, counted, live.chosen.analysis?.planSteps ?? []);
  const after = completeSteps();
  if (after.every((complete, i) => !complete || before[i])) return;
  if (plan.restS > 0 && after[0]) testRun.value = { ...test, rested: true };
  playSound(after.every(Boolean) ? 'test-complete' : 'leg-complete');
  if (after.every(Boolean)) void stopRecording();
}

onFeed((_, paired) => paired.length > 0 && advance((_, counted, gapS) => creditRest(counted, paired, gapS)));

onJudged((judged) => {
  latestExclusion.value = judged.exclusion[judged.length - 1];
  advance(({ definition }, counted, gapS) => creditLegs(definition.plan, counted, judged, gapS));
});

function keepProgress(): void {
  const id = runningId.peek();
  if (id) saveCheckpoint('progress', id, progress.peek());
}

addEventListener('pagehide', keepProgress);
setInterval(keepProgress, CHECKPOINT_MS);

// Analysing a recording stores its verdict, so Recordings has it whichever screen is shown when the test ends.
effect(() => {
  const id = runningId.value;
  return () => {
    if (!id) return;
    if (currentScreen.peek() !== 'guided-test') closeOnceJudged(new Exploration(id));
    // With one compass, only the test had a reason to name it.
    if (comparison.peek().others.size === 0 && !recordingId.peek()) void chooseCompass(undefined);
  };
});

export function closeOnceJudged(judging: Exploration): void {
  const stop = effect(() => {
    if (judging.examination.value || judging.problem.value) setTimeout(close);
  });
  function close(): void {
    stop();
    judging.close();
  }
}

export function poorFix({ selection: { minFixQuality } }: TestDefinition): string[] {
  const quality = comparison.peek().chosen.lastPair?.quality ?? Number.NaN;
  if (minFixQuality === null || !(quality < minFixQuality)) return [];
  return [`The fix is “${FIX_LABELS[quality]}”, and the test’s least fix is “${FIX_LABELS[minFixQuality]}”`];
}

/** Why driving at a leg's speed adds no time to it. Undefined while it does. */
export function whyNotCounted(test: TestDefinition, speedMps: number): string | undefined {
  const { analysis } = comparison.peek().chosen;
  const reason = latestExclusion.value === PAIRED ? undefined : EXCLUSION_REASONS[latestExclusion.value];
  return [
    ...poorFix(test).map((text) => `${text}.`),
    speedMps < test.minSpeedMps && `The test’s least speed is ${targetText(test.minSpeedMps)}.`,
    analysis ? reason && `Left out: ${EXCLUSION_LABELS[reason]}.` : 'No epoch passes the test’s selection so far.',
  ].find((text) => typeof text === 'string');
}
