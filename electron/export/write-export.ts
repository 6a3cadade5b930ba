import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { type Assessment, assessDrive, assessmentToJson } from '../../shared/output/acceptance/assess-drive.ts';
import { summariseReceiver } from '../../shared/output/answer/receiver-summary.ts';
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
  const { inputs, drive, settings, reference } = opened;
  const { format } = options;
  if (format === 'raw') return { chunks: rawBytes(inputs, options.stream), warnings: [] };
  const { track } = trackByMethod(drive, settings.method);
  const { assessment, warnings } = assessIfPossible(opened);
  const analysis = assessment?.analysis ?? null;
  // A compass that cannot be compared does not cost the export its reference.
  const receiver = assessment ? assessment.receiver : reference && summariseReceiver(drive, settings, reference.track);
  const source = {
    ...{ drive, track, analysis, errors: receiver?.errors },
    epochs: analysis?.series ?? uncomparedEpochs(track),
    result: assessment ? assessmentToJson(assessment) : undefined,
    provenance: describeInputs(inputs, reference),
  };
  return { chunks: exportText(source, { ...options, format }), warnings };
}

/** A drive that cannot be compared still has a track worth exporting. */
function assessIfPossible({ drive, settings, reference }: OpenedDrive): {
  assessment: Assessment | null;
  warnings: string[];
} {
  if (!drive.compass && !reference) return { assessment: null, warnings: drive.warnings };
  try {
    const assessment = assessDrive(drive, settings, reference?.track);
    return { assessment, warnings: assessment.warnings };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { assessment: null, warnings: [...drive.warnings, `The export holds no comparison. ${error.message}`] };
  }
}
