import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Run } from '../../shared/analysis/campaign.ts';
import type { Track } from '../../shared/model/track.ts';
import { failedRun } from '../../shared/output/campaign/run-summary.ts';
import type { AnalysisFlags } from '../options/analysis-options.ts';

/** The worker lies beside this module, as source and when built. */
const WORKER_URL = new URL(`run-worker${extname(import.meta.url)}`, import.meta.url);

export interface RunOrder {
  /** With `beforeAfter`, the first input is a drive before a correction, and the second one after it. */
  flags: AnalysisFlags & { beforeAfter?: boolean };
  /** One for all runs, as for several receivers in one vehicle. */
  reference?: Track;
}

/** Analyses each input by itself, one on each core at a time. The runs come back in the order given. */
export async function analyseEach(inputs: string[], order: RunOrder, onDone: (count: number) => void): Promise<Run[]> {
  const runs: Run[] = [];
  const waiting = inputs.entries();
  let done = 0;
  async function work(): Promise<void> {
    let worker: Worker | undefined;
    for (const [index, input] of waiting) {
      worker ??= new Worker(WORKER_URL, { workerData: order });
      worker.postMessage({ input, index });
      try {
        [runs[index]] = await once(worker, 'message');
      } catch (error) {
        // A file that costs a worker all its memory costs no other file anything.
        runs[index] = failedRun(input, error);
        worker = undefined;
      }
      onDone(++done);
    }
    await worker?.terminate();
  }
  await Promise.all(Array.from({ length: Math.min(inputs.length, availableParallelism()) }, work));
  return runs;
}
