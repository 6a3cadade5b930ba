import { signal } from '@preact/signals';
import type { JobProgress } from '../../../shared/contract/catalogue.ts';
import { api, onEvent } from '../../connection/connection.ts';

/** Long work with progress, which the user can cancel. */
export class Job {
  readonly id = crypto.randomUUID();
  /** The share is NaN until there is one. */
  readonly progress = signal<Omit<JobProgress, 'jobId'>>({ step: '', share: Number.NaN });
  private readonly controller = new AbortController();

  constructor(step: string) {
    this.progress.value = { step, share: Number.NaN };
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Undefined when it failed because it was cancelled. Work that finished first still gives its result. */
  async run<Result>(work: (jobId: string) => Promise<Result>): Promise<Result | undefined> {
    const unsubscribe = onEvent('jobProgress', ({ jobId, ...progress }) => {
      if (jobId === this.id) this.progress.value = progress;
    });
    try {
      return await work(this.id);
    } catch (error) {
      if (this.signal.aborted) return undefined;
      throw error;
    } finally {
      unsubscribe();
    }
  }

  cancel(): void {
    this.controller.abort();
    // If the connection is lost, the job's own call has failed already.
    api.cancelJob(this.id).catch(() => {});
  }
}
