import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { messageOf } from '../../connection/notices.ts';
import { Job } from '../../state/catalogue/job.ts';

export function JobProgress({ job }: { job: Job | null }): JSX.Element | null {
  if (!job) return null;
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

export function JobDialog({ title, job, problem }: { title: string; job: Job; problem?: string }): JSX.Element {
  return (
    <Dialog title={title} decline="Cancel" onDecline={() => job.cancel()}>
      <JobProgress job={job} />
      <Callout tone="error">{problem}</Callout>
    </Dialog>
  );
}

/** Works anew when one of `inputs` changes, after `pauseMs`. While it is `running`, the outcome is of earlier ones. */
export function useJob<Result>(
  step: string,
  work: (jobId: string) => Promise<Result>,
  inputs: unknown[],
  pauseMs = 0,
): { running: Job | null; result?: Result; problem?: string } {
  const job = useMemo(() => new Job(step), inputs);
  const [ended, setEnded] = useState<{ job: Job; result?: Result; problem?: string }>();
  useEffect(() => {
    const end = (outcome: object): unknown => job.signal.aborted || setEnded({ job, ...outcome });
    const run = (): unknown =>
      job.run(work).then(
        (result) => end({ result }),
        (error) => end({ problem: messageOf(error) }),
      );
    const timer = setTimeout(run, ended ? pauseMs : 0);
    return () => {
      clearTimeout(timer);
      job.cancel();
    };
  }, [job]);
  return { ...ended, running: ended?.job === job ? null : job };
}
