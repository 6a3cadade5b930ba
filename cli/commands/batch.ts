import { extname } from 'node:path';
import type { Command } from 'commander';
import { writeOutput } from '../../electron/files/write-output.ts';
import { analysedRuns, type Run, repeatability } from '../../shared/analysis/campaign.ts';
import { beforeAfter, campaignAnswer } from '../../shared/output/acceptance/campaign-answer.ts';
import { campaignCsv } from '../../shared/output/export/campaign-csv.ts';
import { campaignJunit } from '../../shared/output/export/campaign-junit.ts';
import { reportFormatOf } from '../../shared/output/report/document/output-options.ts';
import { campaignWarnings } from '../../shared/output/wording/campaign.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { analyseEach } from '../batch/run-pool.ts';
import { type AnalysisFlags, addJudgingOptions, exitStrictly, NO_LIMIT } from '../options/analysis-options.ts';
import { referenceOf } from '../options/reference-option.ts';
import { addLetterheadOptions, type LetterheadFlags, letterheadFrom } from '../options/report-options.ts';
import { factParagraphs, tableText } from '../output/paragraphs.ts';
import { printJson, printSections } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, LetterheadFlags {
  output?: string;
  beforeAfter?: boolean;
}

const TEXT_FORMATS: Record<string, ((runs: Run[], flags: Flags) => string) | undefined> = {
  '.json': (runs, flags) => `${JSON.stringify(campaignJson(runs, flags), null, 2)}\n`,
  '.csv': campaignCsv,
  '.xml': (runs, flags) => campaignJunit(runs, flags.beforeAfter ? beforeAfter(runs) : null),
};

export function define(command: Command): void {
  command
    .description('analyse each file or folder as a run of its own, and compare the runs')
    .option('--json', 'print JSON')
    .option('--before-after', 'of a drive before a correction and one after it: what was promised, and what was gained')
    .option('-o, --output <FILE>', 'also write one report (.pdf, .html), table (.csv, .json) or JUnit file (.xml)');
  addJudgingOptions(addLetterheadOptions(command)).action(batch);
}

async function batch(inputs: string[], flags: Flags): Promise<void> {
  if (inputs.includes('-')) throw new UserError('batch cannot read standard input. Name the files.');
  if (flags.beforeAfter && inputs.length !== 2)
    throw new UserError('--before-after takes two drives: the one before the correction, then the one after it.');
  const write = flags.output === undefined ? null : writerFor(flags.output, flags);
  const { strict, reference: _, ...runFlags } = flags;
  const order = { flags: runFlags, reference: (await referenceOf(flags))?.track };
  const runs = await analyseEach(inputs, order, (count) => {
    if (process.stderr.isTTY)
      process.stderr.write(`\r\x1b[K${count < inputs.length ? `${count} of ${inputs.length} runs` : ''}`);
  });
  const analysed = analysedRuns(runs);
  if (strict && !flags.beforeAfter && analysed.length > 0 && !analysed.some(({ judged }) => judged))
    throw new UserError(NO_LIMIT);
  printWarnings(campaignWarnings(runs));
  if (flags.json) printJson(campaignJson(runs, flags));
  else printRuns(runs, flags);
  if (write) printWarnings(await write(runs));
  exitStrictly(
    flags,
    flags.beforeAfter
      ? [beforeAfter(runs).kept, ...analysed.slice(1).flatMap(({ judged, passed }) => (judged ? [passed] : []))]
      : runs.map(({ passed }) => passed),
  );
}

function campaignJson(runs: Run[], flags: Flags): object {
  return { runs, repeatability: repeatability(runs), ...(flags.beforeAfter && { beforeAfter: beforeAfter(runs) }) };
}

function printRuns(runs: Run[], flags: Flags): void {
  const { headline, notes, facts, table } = campaignAnswer(runs, flags.beforeAfter);
  const offer = runs.length === 2 && facts.length > 0 && !flags.beforeAfter;
  printSections([
    oneLine(headline),
    tableText(table, false),
    notes.map(oneLine).join('\n'),
    factParagraphs(facts),
    offer && 'If run 2 was driven after a correction, --before-after shows what was promised and what was gained.',
  ]);
}

/** Made before the runs, so that a mistake in the output's name costs no waiting. */
function writerFor(path: string, flags: Flags): (runs: Run[]) => Promise<string[]> {
  const [format, textOf] = [reportFormatOf(path), TEXT_FORMATS[extname(path).toLowerCase()]];
  if (textOf) return async (runs) => writeOutput(path, textOf(runs, flags));
  if (!format)
    throw new UserError(`Cannot tell the format of ${path}. End its name in .pdf, .html, .csv, .json or .xml.`);
  const options = { ...letterheadFrom(flags), format };
  const kind = { speedUnit: flags.speedUnit ?? 'mps', beforeAfter: flags.beforeAfter };
  return async (runs) => {
    const { campaignReport, writeReport } = await import('../../electron/export/write-report.ts');
    return writeReport(path, campaignReport(runs, kind, options), options);
  };
}
