import type { Run } from '../../shared/analysis/campaign.ts';
import { type Assessment, assessDrive } from '../../shared/output/acceptance/assess-drive.ts';
import { compareMethods, compareReceiverMethods } from '../../shared/output/answer/compare-methods.ts';
import { compareSources } from '../../shared/output/answer/compare-sources.ts';
import { checkAgainstReference } from '../../shared/output/answer/receiver-summary.ts';
import { buildReceiverReport, buildReport } from '../../shared/output/report/build-report.ts';
import { buildCampaignReport, type CampaignKind } from '../../shared/output/report/campaign-report.ts';
import type { ReportOptions } from '../../shared/output/report/document/output-options.ts';
import type { Report } from '../../shared/output/report/document/report.ts';
import { reportHtml } from '../../shared/output/report/report-html.ts';
import { writeOutput } from '../files/write-output.ts';
import { describeInputs, GENERATOR, type OpenedDrive } from './describe-inputs.ts';

export interface DriveToReport extends OpenedDrive {
  readingFlags?: string[];
  paths: string[];
}

export type Outcome = Pick<Assessment, 'passed' | 'warnings'>;

/** Of the comparison, or of the receiver by itself where the drive has no compass. */
export function driveReport(opened: DriveToReport, options: ReportOptions): { report: Report } & Outcome {
  const { drive, inputs, settings, reference } = opened;
  const stored = describeInputs(inputs, reference);
  const { title, vehicle = stored.vehicle, notes = stored.notes, onePage } = options;
  const provenance = { ...stored, name: title?.trim() || stored.name, vehicle, notes };
  const acceptance = assessDrive(drive, settings, reference?.track);
  const { passed, warnings } = acceptance;
  const made = { provenance, options, acceptance, referenceName: reference?.name, createdUtcS: Date.now() / 1000 };
  const full = options.details && !onePage;
  if (!acceptance.analysis) {
    const analysis = acceptance.receiver;
    const methods = full ? compareReceiverMethods(drive, analysis, reference?.track ?? null) : [];
    return { report: buildReceiverReport({ ...opened, ...made, analysis, methods }), passed, warnings };
  }
  const { analysis, receiver } = acceptance;
  const others = {
    methods: full ? compareMethods(drive, analysis) : [],
    sources: onePage ? [] : compareSources(drive, analysis),
    compassCheck: onePage ? undefined : reference && checkAgainstReference(drive, settings, reference.track),
  };
  return { report: buildReport({ ...opened, ...made, analysis, receiver, ...others }), passed, warnings };
}

export function campaignReport(runs: Run[], kind: CampaignKind, options: ReportOptions): Report {
  return buildCampaignReport(runs, kind, options, GENERATOR);
}

/** Gives warnings about characters that could not be printed, and about a file that was in the way. */
export async function writeReport(path: string, report: Report, options: ReportOptions): Promise<string[]> {
  const { bytes, warnings } =
    options.format === 'html'
      ? { bytes: reportHtml(report), warnings: [] }
      : await (await import('./pdf/report-pdf.ts')).reportPdf(report, options.paper);
  return [...warnings, ...writeOutput(path, bytes)];
}
