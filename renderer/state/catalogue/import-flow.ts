import { signal } from '@preact/signals';
import type {
  FileInspection,
  ImportOutcome,
  ReadingOptions,
  RecordingDescription,
  RecordingEntry,
} from '../../../shared/contract/catalogue.ts';
import type { DriveChoices } from '../../../shared/model/drive-choices.ts';
import { api } from '../../connection/connection.ts';
import { type ChosenFile, chooseFiles, giveFiles } from '../../connection/files.ts';
import { attempt, messageOf } from '../../connection/notices.ts';
import { Job } from './job.ts';

export interface PendingFile {
  handle: string;
  /** Only what the user corrected, so that all else is still guessed. */
  options: ReadingOptions;
  inspection: FileInspection;
}

/** One import, from the choice of files to its outcome. */
export class ImportFlow {
  readonly files = signal<PendingFile[]>([]);
  readonly job = signal<Job | null>(null);
  readonly problem = signal('');
  readonly outcome = signal<ImportOutcome | null>(null);
  /** The recording that the files are added to, or null for a new one. */
  readonly target: RecordingEntry | null;
  private readonly handles: string[] = [];

  constructor(target: RecordingEntry | null) {
    this.target = target;
  }

  async add(chosen: ChosenFile[]): Promise<void> {
    const step = 'Reading the files';
    const job = new Job(step);
    await this.work(job, async () => {
      const given = await giveFiles(chosen, (share) => (job.progress.value = { step, share }), job.signal);
      this.handles.push(...given.map(({ handle }) => handle));
      for (const { handle } of given) {
        job.signal.throwIfAborted();
        const inspection = await api.inspectFile({ handle });
        this.files.value = [...this.files.value, { handle, options: {}, inspection }];
      }
    });
    if (job.signal.aborted && this.files.value.length === 0) this.close();
  }

  async correct(handle: string, options: ReadingOptions): Promise<void> {
    const change = (changes: Partial<PendingFile>): void => {
      this.files.value = this.files.value.map((file) => (file.handle === handle ? { ...file, ...changes } : file));
    };
    this.problem.value = '';
    change({ options });
    try {
      const inspection = await api.inspectFile({ handle, ...options });
      if (this.files.value.some((file) => file.options === options)) change({ inspection });
    } catch (error) {
      this.problem.value = messageOf(error);
    }
  }

  remove(handle: string): void {
    this.files.value = this.files.value.filter((file) => file.handle !== handle);
    this.problem.value = '';
  }

  store(description: RecordingDescription, choices: DriveChoices): Promise<void> {
    const files = this.files.value.map(({ handle, options }) => ({ handle, ...options }));
    return this.work(new Job('Importing'), async (jobId) => {
      this.outcome.value = this.target
        ? await api.addFilesToRecording(jobId, this.target.id, files)
        : await api.importFiles(jobId, files, description, choices);
    });
  }

  close(): void {
    if (currentImport.value === this) currentImport.value = null;
    // What cannot be released now is removed when the workstation stops.
    api.releaseFiles(this.handles.splice(0)).catch(() => {});
  }

  private async work(job: Job, action: (jobId: string) => Promise<void>): Promise<void> {
    this.problem.value = '';
    this.job.value = job;
    await job.run(action).catch((error) => {
      this.problem.value = messageOf(error);
    });
    this.job.value = null;
  }
}

export const currentImport = signal<ImportFlow | null>(null);

/** Files that arrive while an import is under review join it. */
export async function importFiles(chosen: ChosenFile[], target: RecordingEntry | null = null): Promise<void> {
  if (chosen.length === 0) return;
  const current = currentImport.value;
  if (current?.job.value) {
    current.problem.value = 'Other files are still being read. Add these when that is done.';
    return;
  }
  if (current?.outcome.value) current.close();
  currentImport.value ??= new ImportFlow(target);
  await currentImport.value.add(chosen);
}

export function openFolder(): Promise<void> {
  return attempt(async () => importFiles(await chooseFiles({ pick: 'folder' })));
}

export function openFiles(target: RecordingEntry | null = null): Promise<void> {
  return attempt(async () => importFiles(await chooseFiles(), target));
}
