import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../shared/text/user-error.ts';
import { smoothOnTwoCores } from '../import/smoothing-thread.ts';
import type { Report } from './task.ts';
import { TASKS, type TaskMessage, type TaskOrder } from './tasks.ts';

/** Drawing the track more often would slow its decoding. */
const PROGRESS_INTERVAL_MS = 250;
/** Smaller buffers may belong to Node's pool, which cannot be handed over. */
const LEAST_TRANSFERRED_BYTES = 2 ** 17;

smoothOnTwoCores();

const { name, args, cancelled } = workerData as TaskOrder;
const post = (message: TaskMessage, buffers: ArrayBuffer[] = []): void => parentPort?.postMessage(message, buffers);

let told = { step: '', atMs: 0 };
const report: Report = (step, share, sketch) => {
  if (Atomics.load(cancelled, 0) !== 0) throw new UserError('Cancelled.');
  if (step === told.step && performance.now() - told.atMs < PROGRESS_INTERVAL_MS) return;
  told = { step, atMs: performance.now() };
  post({ kind: 'progress', step, share, sketch });
};

/** Handing a drive's columns over spares the thread that logs a copy of them. */
function largeBuffers(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value))
    return value.buffer.byteLength < LEAST_TRANSFERRED_BYTES ? [] : [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(largeBuffers) : [];
}

try {
  const task = (await TASKS[name]()) as (...args: unknown[]) => Promise<unknown>;
  const result = await task(...args, report);
  post({ kind: 'done', result }, [...new Set(largeBuffers(result))]);
} catch (error) {
  const { message, stack } = error as Error;
  post({ kind: 'failed', message, stack, userError: error instanceof UserError });
}
