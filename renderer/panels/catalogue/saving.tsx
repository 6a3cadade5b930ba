import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { saveFile } from '../../connection/files.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { Job } from '../../state/catalogue/job.ts';
import { JobProgress } from './job-progress.tsx';

const saving = signal<{ what: string; job: Job } | null>(null);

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

export function SavingDialog(): JSX.Element | null {
  if (!saving.value) return null;
  const { what, job } = saving.value;
  const cancel = (): void => job.cancel();
  return (
    <Dialog title={`Saving ${what}`} onClose={cancel} actions={<Button onClick={cancel}>Cancel</Button>}>
      <JobProgress job={job} />
    </Dialog>
  );
}
