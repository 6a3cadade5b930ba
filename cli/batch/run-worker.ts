import { parentPort, workerData } from 'node:worker_threads';
import { compareDrive } from '../../shared/output/acceptance/assess-drive.ts';
import { failedRun, summariseRun } from '../../shared/output/campaign/run-summary.ts';
import { readWithSettings } from '../options/analysis-options.ts';
import type { RunOrder } from './run-pool.ts';

const { flags, reference }: RunOrder = workerData;

parentPort?.on('message', async ({ input, index }: { input: string; index: number }) => {
  // The profile is the correction that is to be proved.
  const profile = flags.beforeAfter && index === 0 && flags.profile ? undefined : flags.profile;
  const run = await readWithSettings([input], { ...flags, profile })
    .then(({ drive, settings }) => summariseRun(input, drive, compareDrive(drive, settings, reference), flags))
    .catch((error) => failedRun(input, error));
  parentPort?.postMessage(run);
});
