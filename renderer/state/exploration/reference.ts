import { signal } from '@preact/signals';
import type { FileInspection, FileToRead, ReadReference, ReferenceChoice } from '../../../shared/contract/catalogue.ts';
import { api } from '../../connection/connection.ts';
import { chooseFiles, giveFiles } from '../../connection/files.ts';
import { attempt } from '../../connection/notices.ts';
import { Job } from '../catalogue/job.ts';

/** With the saved mapping that the inspection applied, so that the file is read as it was shown. */
export function readingOf(file: FileToRead, { savedMapping, table }: FileInspection): FileToRead {
  return savedMapping && table ? { ...file, mapping: table.mapping } : file;
}

/** The reference trajectory of an open recording. It is kept with the recording, and comes back when that is opened. */
export class ChosenReference {
  readonly current = signal<(ReadReference & { choice: ReferenceChoice }) | null>(null);
  readonly reading = signal<Job | null>(null);
  /** A table whose columns the user is asked for. */
  readonly reviewed = signal<FileToRead | null>(null);
  private readonly recordingId: string;
  private readonly handles: string[] = [];

  constructor(recordingId: string) {
    this.recordingId = recordingId;
    attempt(() => this.work((jobId) => this.load(jobId)));
  }

  async choose(): Promise<void> {
    const chosen = (await attempt(() => chooseFiles({ pick: 'file' }))) ?? [];
    if (chosen.length === 0) return;
    await attempt(() =>
      this.work(async (jobId, signal) => {
        const [{ handle }] = await giveFiles(chosen.slice(0, 1), () => {}, signal);
        this.handles.push(handle);
        const inspection = await api.inspectFile({ handle });
        await this.keep(jobId, { ...readingOf({ handle }, inspection), method: 'best' }).catch((error) => {
          if (!inspection.table || signal.aborted) throw error;
          this.reviewed.value = { handle };
        });
      }),
    );
  }

  /** Rejects, and leaves the earlier one, if that file gives no trajectory. */
  use(choice: ReferenceChoice): Promise<void> {
    return this.work((jobId) => this.keep(jobId, choice));
  }

  async clear(): Promise<void> {
    await api.forgetReference(this.recordingId);
    this.current.value = null;
  }

  close(): void {
    this.reading.value?.cancel();
    // What cannot be released now is removed when the workstation stops.
    api.releaseFiles(this.handles.splice(0)).catch(() => {});
  }

  private async keep(jobId: string, choice: ReferenceChoice): Promise<void> {
    await this.load(jobId, await api.keepReference(jobId, this.recordingId, choice));
  }

  private async load(jobId: string, read?: ReadReference): Promise<void> {
    const choice = await api.keptReference(this.recordingId);
    if (!choice) return;
    this.handles.push(choice.handle);
    this.current.value = { ...(read ?? (await api.readReference(jobId, choice))), choice };
  }

  private async work(action: (jobId: string, signal: AbortSignal) => Promise<void>): Promise<void> {
    const job = new Job('Reading the reference');
    this.reading.value = job;
    try {
      await job.run((jobId) => action(jobId, job.signal));
    } finally {
      this.reading.value = null;
    }
  }
}
