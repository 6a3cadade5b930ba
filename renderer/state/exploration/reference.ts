import { signal } from '@preact/signals';
import type { CatalogueResults, ReferenceChoice } from '../../../shared/contract/catalogue.ts';
import { api } from '../../connection/connection.ts';
import { chooseFiles, giveFiles } from '../../connection/files.ts';
import { attempt } from '../../connection/notices.ts';
import { Job } from '../catalogue/job.ts';

/** The reference trajectory of an open recording. Its file stays given, since the report reads it again. */
export class ChosenReference {
  readonly current = signal<(CatalogueResults['readReference'] & { choice: ReferenceChoice }) | null>(null);
  readonly reading = signal<Job | null>(null);

  async choose(): Promise<void> {
    const chosen = (await attempt(chooseFiles))?.slice(0, 1) ?? [];
    if (chosen.length === 0) return;
    await this.read(async (job) => {
      const [{ handle }] = await giveFiles(chosen, () => {}, job.signal);
      return { handle, method: 'best' };
    });
  }

  async useMethod(method: ReferenceChoice['method']): Promise<void> {
    const choice = this.current.value?.choice;
    if (choice) await this.read(async () => ({ ...choice, method }));
  }

  clear(): void {
    this.reading.value?.cancel();
    this.replace(null);
  }

  private async read(choiceFor: (job: Job) => Promise<ReferenceChoice>): Promise<void> {
    const job = new Job('Reading the reference');
    this.reading.value = job;
    await attempt(() =>
      job.run(async (jobId) => {
        const choice = await choiceFor(job);
        this.replace({ ...(await api.readReference(jobId, choice)), choice });
      }),
    );
    this.reading.value = null;
  }

  private replace(next: ChosenReference['current']['value']): void {
    const handle = this.current.peek()?.choice.handle;
    // What cannot be released now is removed when the workstation stops.
    if (handle && handle !== next?.choice.handle) api.releaseFiles([handle]).catch(() => {});
    this.current.value = next;
  }
}
