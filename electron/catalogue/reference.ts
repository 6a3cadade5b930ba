import type { ReadReference } from '../../shared/contract/catalogue.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import type { OpenedReference } from '../export/describe-inputs.ts';
import { openInputs } from '../import/open-inputs.ts';
import { keepReference, type ReferenceFile } from './kept-reference.ts';
import type { Report, Shelved } from './task.ts';

/** What the window needs of it. */
export async function readReference(file: ReferenceFile, report: Report): Promise<ReadReference> {
  const { inputs, ...reference } = await openReference(file, report);
  return { ...reference, isTable: inputs.some(({ format }) => format.includes('table')) };
}

export async function adoptReference(shelved: Shelved, file: ReferenceFile, report: Report): Promise<ReadReference> {
  const reference = await readReference(file, report);
  keepReference(shelved, file);
  return reference;
}

export async function openReference(
  { method, ...file }: ReferenceFile,
  report: Report,
): Promise<OpenedReference & { warnings: string[] }> {
  // Its heading is not used, so there is no need to ask for its north.
  const mapping = { ...file.mapping, headingReference: 'true' as const };
  const inputs = await openInputs([{ ...file, mapping }], {
    checkpoint: () => report('Reading the reference', Number.NaN),
  });
  const drive = buildDrive(inputs, { method, onProgress: (share) => report('Reading the reference', share) });
  return { name: file.name, track: chooseTrack(drive, method).track, inputs, warnings: drive.warnings };
}
