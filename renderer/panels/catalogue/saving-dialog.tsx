import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { saving } from '../../state/catalogue/saving.ts';
import { JobProgress } from './job-progress.tsx';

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
