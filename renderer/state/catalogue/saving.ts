import { signal } from '@preact/signals';
import { openSavedReport, saveFile } from '../../connection/files.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { Job } from './job.ts';

export const saving = signal<{ what: string; job: Job } | null>(null);

/** Asks where to save, shows the progress of `write`, and then its warnings. `what` is such as "the report". */
export async function saveWithProgress(
  what: string,
  fileName: string,
  write: (jobId: string, handle: string) => Promise<string[] | undefined>,
  openable = false,
): Promise<void> {
  const job = new Job('Writing');
  let warnings: string[] = [];
  let written = '';
  const fill = async (handle: string): Promise<void> => {
    saving.value = { what, job };
    written = handle;
    warnings = (await write(job.id, handle)) ?? [];
  };
  const saved = await attempt(() => job.run(() => saveFile(fileName, fill, openable)));
  saving.value = null;
  const action = openable ? { label: 'Open it', run: () => openSavedReport(written) } : undefined;
  if (saved) notify([`Saved ${what}.`, ...warnings].join(' '), warnings.length > 0 ? 'warning' : 'good', action);
}
