import { analyzeDrive } from '../../shared/analysis/analyze-drive.ts';
import { compareMethods } from '../../shared/analysis/compare-methods.ts';
import { buildReport } from '../../shared/report/build-report.ts';
import type { ReportOptions } from '../../shared/report/document/output-options.ts';
import { reportHtml } from '../../shared/report/report-html.ts';
import type { ReportSource } from '../../shared/report/sections/report-source.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import { describeInputs, type OpenedDrive } from './describe-inputs.ts';

export type DriveToReport = OpenedDrive & Pick<ReportSource, 'reference' | 'readingFlags'>;

/** Gives the warnings of the analysis, and any about characters that could not be printed. */
export async function writeReport(path: string, opened: DriveToReport, options: ReportOptions): Promise<string[]> {
  const { inputs, settings, ...source } = opened;
  const analysis = analyzeDrive(source.drive, settings);
  const stored = describeInputs(inputs);
  const { title, vehicle = stored.vehicle, notes = stored.notes, author = '' } = options;
  const report = buildReport({
    ...source,
    analysis,
    methods: compareMethods(source.drive, analysis),
    provenance: { ...stored, name: title?.trim() || stored.name, vehicle, notes },
    author,
    createdUtcS: Date.now() / 1000,
  });
  const { bytes, warnings } =
    options.format === 'html'
      ? { bytes: reportHtml(report), warnings: [] }
      : await (await import('./pdf/report-pdf.ts')).reportPdf(report, options.paper);
  writeAtomically(path, bytes);
  return [...analysis.warnings, ...warnings];
}
