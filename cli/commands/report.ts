import { basename, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type DriveToReport, writeReport } from '../../electron/export/write-report.ts';
import { refuseToOverwrite } from '../../electron/files/write-atomically.ts';
import { checkAgainstReference } from '../../shared/analysis/reference-check.ts';
import { PAPER_SIZES, REPORT_FORMATS, type ReportOptions } from '../../shared/report/document/output-options.ts';
import { flagWords } from '../../shared/report/sections/repeat-command.ts';
import { UserError } from '../../shared/text/user-error.ts';
import {
  type AnalysisFlags,
  addAnalysisOptions,
  type DriveWithSettings,
  readWithSettings,
} from '../options/analysis-options.ts';
import { addInputOptions, type InputFlags } from '../options/input-options.ts';
import { addReferenceOptions, type ReferenceFlags, readReference } from '../options/reference-option.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, InputFlags, ReferenceFlags, Partial<ReportOptions> {
  output: string;
}

export function define(command: Command): void {
  command
    .description('write the comparison as a PDF or as one HTML file')
    .requiredOption('-o, --output <FILE>', 'where to write it: a .pdf or .html file')
    .addOption(new Option('--format <FORMAT>', "(default: by the output's extension)").choices(REPORT_FORMATS))
    .addOption(new Option('--paper <SIZE>', 'of a PDF (default: a4)').choices(PAPER_SIZES))
    .option('--title <TEXT>', "(default: the recording's or the file's name)")
    .option('--vehicle <TEXT>', "(default: the recording's)")
    .option('--notes <TEXT>', "(default: the recording's)")
    .option('--author <NAME>', 'printed beside the line for the signature');
  addInputOptions(addAnalysisOptions(addReferenceOptions(command))).action(report);
}

async function report(paths: string[], flags: Flags): Promise<void> {
  const { output, paper, title, vehicle, notes, author } = flags;
  const format = flags.format ?? formatOf(output);
  refuseToOverwrite(output, [...paths, flags.profile, flags.mapping, flags.reference]);
  const read = await readWithSettings(paths, flags, 'all');
  const { options: choices, ...opened } = read;
  const source = {
    ...opened,
    choices,
    reference: await scoreReference(read, flags),
    readingFlags: readingFlags(flags),
  };
  printWarnings(await writeReport(output, source, { format, paper, title, vehicle, notes, author }));
}

function formatOf(output: string): ReportOptions['format'] {
  const extension = extname(output).toLowerCase();
  if (extension === '.pdf') return 'pdf';
  if (extension === '.html' || extension === '.htm') return 'html';
  throw new UserError(`Cannot tell the format of ${output}. End its name in .pdf or .html, or give --format.`);
}

async function scoreReference(
  { drive, settings }: DriveWithSettings,
  flags: Flags,
): Promise<DriveToReport['reference']> {
  if (flags.reference === undefined) return undefined;
  const reference = await readReference(flags.reference, flags);
  return { name: basename(flags.reference), score: checkAgainstReference(drive, settings, reference) };
}

function readingFlags(flags: Flags): string[] {
  return [
    ...(flags.map ?? []).flatMap((map) => flagWords({ map })),
    ...flagWords({
      mapping: flags.mapping && basename(flags.mapping),
      'date-order': flags.dateOrder,
      'utc-offset': flags.utcOffset,
      'heading-reference': flags.headingReference,
      encoding: flags.encoding,
      'heading-field': flags.headingField,
      recording: flags.recording,
      reference: flags.reference && basename(flags.reference),
      'reference-method': flags.referenceMethod,
    }),
  ];
}
