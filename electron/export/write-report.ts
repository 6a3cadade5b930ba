import type { Run } from '../../shared/analysis/campaign.ts';
import type { SpeedUnitName } from '../../shared/math/series/speed-units.ts';
import type { Track } from '../../shared/model/track.ts';
import { analyzeDrive } from '../../shared/output/answer/analyze-drive.ts';
import { compareMethods, compareReceiverMethods } from '../../shared/output/answer/compare-methods.ts';
import { compareSources } from '../../shared/output/answer/compare-sources.ts';
import { summariseReceiver } from '../../shared/output/answer/receiver-summary.ts';
import { checkAgainstReference } from '../../shared/output/answer/reference-check.ts';
import { buildReceiverReport, buildReport } from '../../shared/output/report/build-report.ts';
import { buildCampaignReport } from '../../shared/output/report/campaign-report.ts';
import type { ReportOptions } from '../../shared/output/report/document/output-options.ts';
import type { Report } from '../../shared/output/report/document/report.ts';
import { reportHtml } from '../../shared/output/report/report-html.ts';
import { writeOutput } from '../files/write-output.ts';
import type { OpenedInput } from '../import/opened-input.ts';
import { describeInputs, GENERATOR, type OpenedDrive } from './describe-inputs.ts';

export interface OpenedReference {
  name: string;
  track: Track;
  inputs: OpenedInput[];
}

export interface DriveToReport extends OpenedDrive {
  reference?: OpenedReference;
  readingFlags?: string[];
  paths: string[];
}

export interface MadeReport {
  report: Report;
  passed: boolean | null;
  warnings: string[];
}

/** Of the comparison, or of the receiver by itself where the drive has no compass. */
export function driveReport(
  { inputs, settings, reference, ...opened }: DriveToReport,
  options: ReportOptions,
): MadeReport {
  const { drive } = opened;
  const stored = describeInputs(inputs);
  const { title, vehicle = stored.vehicle, notes = stored.notes, author = '' } = options;
  const records = [...stored.inputs, ...(reference ? describeInputs(reference.inputs).inputs : [])];
  const provenance = { ...stored, name: title?.trim() || stored.name, vehicle, notes, inputs: records };
  const source = { ...opened, provenance, author, options, createdUtcS: Date.now() / 1000 };
  if (!drive.compass) {
    const analysis = summariseReceiver(drive, settings, reference?.track);
    const methods = options.onePage ? [] : compareReceiverMethods(drive, analysis, reference?.track ?? null);
    return {
      report: buildReceiverReport({ ...source, analysis, methods, referenceName: reference?.name }),
      passed: null,
      warnings: drive.warnings,
    };
  }
  const analysis = analyzeDrive(drive, settings);
  const details = options.onePage
    ? {}
    : {
        methods: compareMethods(drive, analysis),
        sources: compareSources(drive, analysis),
        reference: reference && {
          name: reference.name,
          score: checkAgainstReference(drive, settings, reference.track),
        },
      };
  return {
    report: buildReport({ ...source, analysis, ...details }),
    passed: analysis.passed,
    warnings: analysis.warnings,
  };
}

export function campaignReport(runs: Run[], unit: SpeedUnitName, options: ReportOptions): Report {
  return buildCampaignReport(runs, unit, options, GENERATOR);
}

/** Gives warnings about characters that could not be printed, and about a file that was in the way. */
export async function writeReport(path: string, report: Report, options: ReportOptions): Promise<string[]> {
  const { bytes, warnings } =
    options.format === 'html'
      ? { bytes: reportHtml(report), warnings: [] }
      : await (await import('./pdf/report-pdf.ts')).reportPdf(report, options.paper);
  return [...warnings, ...writeOutput(path, bytes)];
}
