import type { Analysis } from '../../shared/analysis/types/analysis.ts';
import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { analyzeDrive } from '../../shared/output/answer/analyze-drive.ts';
import { uncomparedEpochs } from '../../shared/output/answer/uncompared-epochs.ts';
import { exportText } from '../../shared/output/export/export-text.ts';
import type { ExportOptions } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Chunks } from '../files/write-atomically.ts';
import { writeOutput } from '../files/write-output.ts';
import { describeInputs, type OpenedDrive } from './describe-inputs.ts';
import { rawBytes } from './raw-bytes.ts';

/** Gives the warnings. */
export function writeExport(path: string, opened: OpenedDrive, options: ExportOptions): string[] {
  const { chunks, warnings } = prepareExport(opened, options);
  return [...warnings, ...writeOutput(path, chunks)];
}

/** The chunks are made as they are read. */
export function prepareExport(opened: OpenedDrive, options: ExportOptions): { chunks: Chunks; warnings: string[] } {
  const { inputs, drive, settings } = opened;
  const { format } = options;
  if (format === 'raw') return { chunks: rawBytes(inputs, options.stream), warnings: [] };
  const { track } = trackByMethod(drive, settings.method);
  const { analysis, warnings } = compareIfPossible(opened);
  const epochs = analysis?.series ?? uncomparedEpochs(track);
  const source = { drive, track, analysis, epochs, provenance: describeInputs(inputs) };
  return { chunks: exportText(source, { ...options, format }), warnings };
}

/** A drive that cannot be compared still has a track worth exporting. */
function compareIfPossible({ drive, settings }: OpenedDrive): { analysis: Analysis | null; warnings: string[] } {
  if (!drive.compass) return { analysis: null, warnings: drive.warnings };
  try {
    const analysis = analyzeDrive(drive, settings);
    return { analysis, warnings: analysis.warnings };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { analysis: null, warnings: [...drive.warnings, `The export holds no comparison. ${error.message}`] };
  }
}
