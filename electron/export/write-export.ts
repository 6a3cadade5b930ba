import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { assessDrive, assessmentToJson } from '../../shared/output/acceptance/assess-drive.ts';
import { summariseReceiver } from '../../shared/output/answer/receiver-summary.ts';
import { exportText } from '../../shared/output/export/export-text.ts';
import type { ExportOptions } from '../../shared/output/report/document/output-options.ts';
import { present } from '../../shared/output/wording/sentences.ts';
import { orUserError, UserError } from '../../shared/text/user-error.ts';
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
  // A drive that cannot be compared still has a track worth exporting.
  const outcome = drive.compass || reference ? orUserError(() => assessDrive(drive, settings, reference?.track)) : null;
  const assessment = outcome instanceof UserError ? null : outcome;
  const failure = outcome instanceof UserError && `The export holds no comparison. ${outcome.message}`;
  const warnings = assessment?.warnings ?? present([...drive.warnings, failure]);
  // A compass that cannot be compared does not cost the export its reference.
  const receiver = assessment ? assessment.receiver : reference && summariseReceiver(drive, settings, reference.track);
  const source = {
    ...{ drive, track, analysis: assessment?.analysis ?? null, errors: receiver?.errors },
    result: assessment ? assessmentToJson(assessment) : undefined,
    provenance: describeInputs(inputs, reference),
  };
  return { chunks: exportText(source, { ...options, format }), warnings };
}
