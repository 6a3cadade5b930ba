import type { Run } from '../../shared/analysis/campaign.ts';
import type { ReportRequest } from '../../shared/contract/catalogue.ts';
import type { CampaignKind } from '../../shared/output/report/campaign-report.ts';
import type { ReportOptions } from '../../shared/output/report/document/output-options.ts';
import type { Report as Document } from '../../shared/output/report/document/report.ts';
import { flagWords, inlineJson } from '../../shared/output/report/sections/repeat-command.ts';
import { campaignReport, driveReport, writeReport } from '../export/write-report.ts';
import { refuseToReplaceRecording } from '../files/write-output.ts';
import type { ReferenceFile } from './kept-reference.ts';
import { loadDriveFor, openShelved } from './load-drive.ts';
import { openReference } from './reference.ts';
import type { Report, Shelved } from './task.ts';

type DriveRequest = Omit<ReportRequest, 'reference'> & { reference?: ReferenceFile };

/** With a target, writes the report and gives the warnings. Without one, gives its pages as SVG. */
export async function reportRecording(
  shelved: Shelved,
  request: DriveRequest,
  target: string | null,
  report: Report,
): Promise<string[]> {
  if (target !== null) refuseToReplaceRecording(target);
  const { choices, settings, reference, ...options } = request;
  const source = {
    inputs: await openShelved(shelved),
    drive: await loadDriveFor(shelved, choices, settings, report),
    reference: reference && (await openReference(reference, report)),
    paths: [shelved.path],
    readingFlags: reference && referenceFlags(reference),
    choices,
    settings,
  };
  report('Writing', Number.NaN);
  return deliver(driveReport(source, options).report, options, target);
}

function referenceFlags({ path, method, mapping }: ReferenceFile): string[] {
  return flagWords({
    reference: path,
    'reference-method': method === 'best' ? null : method,
    'reference-mapping': mapping && inlineJson(mapping),
  });
}

export function reportCampaign(
  runs: Run[],
  kind: CampaignKind,
  options: ReportOptions,
  target: string | null,
  report: Report,
): Promise<string[]> {
  report('Writing', Number.NaN);
  return deliver(campaignReport(runs, kind, options), options, target);
}

async function deliver(report: Document, options: ReportOptions, target: string | null): Promise<string[]> {
  if (target === null) return (await import('../export/pdf/report-pdf.ts')).reportPreview(report, options.paper);
  return writeReport(target, report, options);
}
