import { parentPort, workerData } from 'node:worker_threads';
import { failedRun, summariseRun } from '../../shared/output/answer/run-summary.ts';
import { analyzeFiles } from '../options/analysis-options.ts';

parentPort?.on('message', async (input: string) => {
  const run = await analyzeFiles([input], workerData)
    .then(({ drive, analysis }) => summariseRun(input, drive, analysis))
    .catch((error) => failedRun(input, error));
  parentPort?.postMessage(run);
});
