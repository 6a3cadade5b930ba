import { signal } from '@preact/signals';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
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
  const saved = await attempt(() =>
    job.run((jobId) =>
      saveFile(
        fileName,
        async (handle) => {
          saving.value = { what, job };
          written = handle;
          warnings = (await write(jobId, handle)) ?? [];
        },
        openable,
      ),
    ),
  );
  saving.value = null;
  const action = openable ? { label: 'Open it', run: () => attempt(() => openSavedReport(written)) } : undefined;
  if (saved)
    notify(
      [`Saved ${what}.`, ...warnings.map(withoutFlags)].join(' '),
      warnings.length > 0 ? 'warning' : 'good',
      action,
    );
}
