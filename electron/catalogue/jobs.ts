import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobProgress } from '../../shared/contract/catalogue.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { TaskArguments, TaskMessage, TaskName, TaskOrder, TaskResult } from './tasks.ts';

/** The worker lies beside this module, as source and when built. */
const WORKER_URL = new URL(`catalogue-worker${extname(import.meta.url)}`, import.meta.url);

interface Job {
  jobId: string;
  recordingId: string | null;
  /** Until it has answered. It may then still be writing the cache. */
  changesFiles: boolean;
  cancelled: Int32Array;
  ended: Promise<unknown>;
}

/** Runs each task in a worker of its own. A worker is asked to stop and never killed, which SQLite would not survive. */
export class Jobs {
  private readonly running = new Set<Job>();
  private readonly onProgress: (progress: JobProgress) => void;

  constructor(onProgress: Jobs['onProgress']) {
    this.onProgress = onProgress;
  }

  run<Name extends TaskName>(
    { jobId, recordingId }: Pick<Job, 'jobId' | 'recordingId'>,
    name: Name,
    ...args: TaskArguments<Name>
  ): Promise<TaskResult<Name>> {
    const order: TaskOrder = { name, args, cancelled: new Int32Array(new SharedArrayBuffer(4)) };
    const worker = new Worker(WORKER_URL, { workerData: order });
    const job: Job = {
      jobId,
      recordingId,
      changesFiles: ['addFiles', 'removeFile', 'rereadFile'].includes(name),
      cancelled: order.cancelled,
      ended: new Promise((end) => worker.once('exit', () => end(this.running.delete(job)))),
    };
    this.running.add(job);
    return new Promise<TaskResult<Name>>((resolve, reject) => {
      worker.on('message', (message: TaskMessage) => {
        if (message.kind === 'progress') {
          if (jobId) this.onProgress({ jobId, step: message.step, share: message.share, sketch: message.sketch });
        } else if (message.kind === 'done') resolve(message.result as TaskResult<Name>);
        else
          reject(Object.assign(new (message.userError ? UserError : Error)(message.message), { stack: message.stack }));
      });
      worker.once('error', reject);
      worker.once('exit', () => reject(new Error('The work stopped without a result.')));
    }).finally(() => {
      job.changesFiles = false;
    });
  }

  isChangingFilesOf(recordingId: string): boolean {
    return [...this.running].some((job) => job.recordingId === recordingId && job.changesFiles);
  }

  /** Resolves when they have stopped. */
  async cancel(chosen: (job: Pick<Job, 'jobId' | 'recordingId'>) => boolean): Promise<void> {
    const jobs = [...this.running].filter(chosen);
    for (const { cancelled } of jobs) Atomics.store(cancelled, 0, 1);
    await Promise.all(jobs.map(({ ended }) => ended));
  }
}
