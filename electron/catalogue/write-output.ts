import type { ExportRequest } from '../../shared/contract/catalogue.ts';
import { rawBytes, rawWarnings } from '../export/raw-bytes.ts';
import { refuseToReplaceRecording, writeOutput } from '../files/write-output.ts';
import type { ReferenceFile } from './kept-reference.ts';
import { loadDriveFor, openShelved } from './load-drive.ts';
import type { Report, Shelved } from './task.ts';

export async function saveExport(
  shelved: Shelved,
  request: Omit<ExportRequest, 'reference'> & { reference?: ReferenceFile },
  target: string,
  report: Report,
): Promise<string[]> {
  refuseToReplaceRecording(target);
  const { choices, settings, reference: file, ...options } = request;
  const inputs = await openShelved(shelved);
  if (options.format === 'raw')
    return [...writeOutput(target, cancellable(rawBytes(inputs, options.stream), report)), ...rawWarnings(inputs)];
  const drive = await loadDriveFor(shelved, choices, settings, report);
  const { writeExport } = await import('../export/write-export.ts');
  const reference = file && (await (await import('./reference.ts')).openReference(file, report));
  report('Writing', Number.NaN);
  return writeExport(target, { inputs, drive, choices, settings, reference }, options);
}

function* cancellable(chunks: Iterable<Uint8Array>, report: Report): Iterable<Uint8Array> {
  for (const chunk of chunks) {
    report('Writing', Number.NaN);
    yield chunk;
  }
}
