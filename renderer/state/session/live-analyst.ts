import { signal } from '@preact/signals';
import { speedUnitName } from '../../preferences/speed-unit.ts';
import type { JudgedEpochs, LiveAnswer, LiveQuestion } from '../live/analyst/drive-so-far.ts';
import { UnsentRows } from '../live/analyst/sensor-rows.ts';
import type { LiveComparison } from '../live/live-comparison.ts';
import { comparison, onFeed } from './live-feed.ts';

const SHORTEST_REST_MS = 700;
/** The analyst takes a quarter of a core, but on a busy computer a test's count must still follow the drive. */
const REST_PER_WORK = 3;
const LONGEST_REST_MS = 8000;

/** Rises when the sources of the comparison have new figures. */
export const answers = signal(0);
/** Why the figures have stopped following the drive, or null. */
export const analystFault = signal<string | null>(null);

const listeners = new Set<(judged: JudgedEpochs) => void>();
let worker: Worker | undefined;
let unsent = new UnsentRows();
let asked = { key: '', judgedThroughS: Number.NEGATIVE_INFINITY };
let busy = false;
let nextMs = 0;

/** Tells which epochs were compared. After a reload or a change of settings, a listener gets the past again. */
export function onJudged(listener: (judged: JudgedEpochs) => void): void {
  listeners.add(listener);
}

function ask(live: LiveComparison, timeline: number, key: string): void {
  const { totals } = live;
  const question: LiveQuestion = {
    ...live.question(),
    ...unsent.take(),
    subject: `${timeline} ${live.settings.method}`,
    settings: { ...live.settings, speedUnit: speedUnitName.peek() },
    judgedThroughS: asked.judgedThroughS,
  };
  const startMs = performance.now();
  const finish = (fault: string | null): void => {
    busy = false;
    const restMs = Math.min(LONGEST_REST_MS, REST_PER_WORK * (performance.now() - startMs));
    nextMs = performance.now() + Math.max(SHORTEST_REST_MS, restMs);
    analystFault.value = fault;
  };
  worker ??= new Worker(new URL('../live/analyst/live-worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = ({ message }) => finish(message ?? 'Reload the window.');
  worker.onmessage = ({ data }: MessageEvent<LiveAnswer>) => {
    finish(null);
    if (comparison.peek() === live && live.totals === totals) publish(live, data);
    else nextMs = 0;
  };
  worker.postMessage(question);
  asked.key = key;
  busy = true;
}

function publish(live: LiveComparison, { judged, ...answer }: LiveAnswer): void {
  live.takeAnswer(answer);
  answers.value++;
  if (!judged?.length) return;
  asked.judgedThroughS = judged.timeS[judged.length - 1];
  for (const listener of listeners) listener(judged);
}

comparison.subscribe(() => {
  unsent = new UnsentRows();
  asked = { key: '', judgedThroughS: Number.NEGATIVE_INFINITY };
  nextMs = 0;
});

onFeed((update, paired, timeline) => {
  unsent.add(update, paired);
  const live = comparison.peek();
  const key = `${live.totals.fromS} ${speedUnitName.peek()}`;
  const isDue = key !== asked.key || (!unsent.isEmpty && performance.now() >= nextMs);
  if (isDue && !busy) ask(live, timeline, key);
});
