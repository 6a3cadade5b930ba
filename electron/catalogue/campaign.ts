import type { Run } from '../../shared/analysis/campaign.ts';
import { settingsOfTest } from '../../shared/analysis/types/test-definition.ts';
import type { Campaign } from '../../shared/contract/catalogue.ts';
import { compareDrive } from '../../shared/output/acceptance/assess-drive.ts';
import { failedRun, summariseRun } from '../../shared/output/campaign/run-summary.ts';
import { keptReference } from './kept-reference.ts';
import { loadDriveFor, openRecording } from './load-drive.ts';
import type { Report, Shelved } from './task.ts';

/** One recording at a time, so that memory does not grow with their number. */
export async function analyseCampaign(
  recordings: Shelved[],
  { test, speedUnit, beforeAfter }: Omit<Campaign, 'ids'>,
  report: Report,
): Promise<Run[]> {
  const runs: Run[] = [];
  for (const [index, shelved] of recordings.entries()) {
    const progress: Report = (_, share) =>
      report(`Run ${index + 1} of ${recordings.length}`, (index + (share || 0)) / recordings.length);
    // Outside the guard below, so that cancelling ends the campaign and not one run.
    progress('', 0);
    let name = shelved.id;
    try {
      const opened = await openRecording(shelved, null, progress);
      name = opened.recording.name;
      const settings = { ...opened.settings, ...(test && settingsOfTest(test)), speedUnit };
      const drive =
        settings.method === 'smooth' ? await loadDriveFor(shelved, opened.choices, settings, progress) : opened.drive;
      const file = keptReference(shelved);
      const reference = file && (await (await import('./reference.ts')).openReference(file, progress));
      runs.push(summariseRun(name, drive, compareDrive(drive, settings, reference?.track), { beforeAfter }));
    } catch (error) {
      runs.push(failedRun(name, error));
    }
  }
  report('', 1);
  return runs;
}
