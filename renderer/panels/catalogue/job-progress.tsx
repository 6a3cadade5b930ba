import type { JSX } from 'preact';
import type { Job } from '../../state/catalogue/job.ts';

export function JobProgress({ job }: { job: Job }): JSX.Element {
  const { step, share } = job.progress.value;
  const known = Number.isFinite(share);
  return (
    <div class="job-progress">
      <div class="row">
        <span role="status">{step}…</span>
        {known && <span class="push-right muted numeric">{Math.floor(100 * share)}%</span>}
      </div>
      <progress class="progress" aria-label={step} max={1} value={known ? share : 0} />
    </div>
  );
}
