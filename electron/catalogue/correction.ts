import type { CorrectionRequest } from '../../shared/contract/catalogue.ts';
import type { Correction } from '../../shared/output/correction/form/target.ts';
import { writeCorrectionTo } from '../export/write-correction.ts';
import { loadDriveFor } from './load-drive.ts';
import type { Report, Shelved } from './task.ts';

/** Of a recording, or with none of the profile in the settings. With no path it is only made, to be shown. */
export async function makeCorrection(
  shelved: Shelved | null,
  { target, choices, settings, ...labels }: CorrectionRequest,
  path: string | null,
  report: Report,
): Promise<Correction> {
  const drive = shelved && (await loadDriveFor(shelved, choices, settings, report));
  report('Fitting', Number.NaN);
  return writeCorrectionTo(path, target, { drive, settings }, { ...labels, format: 'pdf' });
}
