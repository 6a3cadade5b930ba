import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { type SmoothingThread, useSmoothingThreads } from '../../shared/drive/raw/windowed-smoother.ts';

/** The worker lies beside this module, as source and when built. */
const WORKER_URL = new URL(`smoothing-worker${extname(import.meta.url)}`, import.meta.url);
/** One to work on and one to go on with. */
const MOST_UNFINISHED = 2;
/** Left alone, the worker's heap grows to several times what a window needs. */
const resourceLimits = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 256 };

export interface SmoothingLink {
  port: MessagePort;
  /** The number of windows that the worker has finished, or −1 until it has started. */
  finished: Int32Array;
}

/** Lets the method `smooth` use a second core, in this thread's calls from now on. */
export function smoothOnTwoCores(onLongDrive?: () => void): void {
  useSmoothingThreads(() => {
    onLongDrive?.();
    return availableParallelism() > 1 ? startSmoothingThread() : undefined;
  });
}

export function startSmoothingThread(): SmoothingThread {
  const { port1: port, port2 } = new MessageChannel();
  const finished = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  const workerData: SmoothingLink = { port: port2, finished };
  // A script's own flags, such as --input-type, would be refused by a worker.
  const worker = new Worker(WORKER_URL, { workerData, transferList: [port2], execArgv: [], resourceLimits });
  // A worker that fails gives no results, and its windows are then solved by the caller, who meets the same error.
  worker.on('error', () => {}).unref();
  let offered = 0;
  let taken = 0;
  return {
    offer(window) {
      const done = Atomics.load(finished, 0);
      if (done < 0 || offered - done >= MOST_UNFINISHED) return false;
      port.postMessage(window);
      offered++;
      return true;
    },
    take(waitMs) {
      Atomics.wait(finished, 0, taken, waitMs);
      const rows = receiveMessageOnPort(port)?.message;
      if (rows) taken++;
      return rows;
    },
    stop() {
      port.close();
      void worker.terminate();
    },
  };
}
