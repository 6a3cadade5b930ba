import { signal } from '@preact/signals';
import { saveFile } from '../../connection/files.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { Job } from './job.ts';

export const saving = signal<{ what: string; job: Job } | null>(null);

/** Asks where to save, shows the progress of `write`, and then its warnings. `what` is such as "the report". */
export async function saveWithProgress(
  what: string,
  fileName: string,
  write: (jobId: string, handle: string) => Promise<string[] | undefined>,
): Promise<void> {
  const job = new Job('Writing');
  let warnings: string[] = [];
  const saved = await attempt(() =>
    job.run((jobId) =>
      saveFile(fileName, async (handle) => {
        saving.value = { what, job };
        warnings = (await write(jobId, handle)) ?? [];
      }),
    ),
  );
  saving.value = null;
  if (saved) notify([`Saved ${what}.`, ...warnings].join(' '), warnings.length > 0 ? 'warning' : 'good');
}
