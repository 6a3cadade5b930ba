import type { CatalogueResults, ReferenceChoice } from '../../shared/contract/catalogue.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import type { OpenedReference } from '../export/write-report.ts';
import { openInputs } from '../import/open-inputs.ts';
import type { Report } from './task.ts';

export interface ReferenceFile extends Pick<ReferenceChoice, 'method'> {
  path: string;
  name: string;
}

/** What the window needs of it. */
export async function readReference(file: ReferenceFile, report: Report): Promise<CatalogueResults['readReference']> {
  const { inputs: _, ...reference } = await openReference(file, report);
  return reference;
}

export async function openReference(
  { path, name, method }: ReferenceFile,
  report: Report,
): Promise<OpenedReference & { warnings: string[] }> {
  const inputs = await openInputs([{ path, name }], { checkpoint: () => report('Reading the reference', Number.NaN) });
  const drive = buildDrive(inputs, { method, onProgress: (share) => report('Reading the reference', share) });
  return { name, track: chooseTrack(drive, method).track, inputs, warnings: drive.warnings };
}
