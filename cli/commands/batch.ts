import { extname } from 'node:path';
import type { Command } from 'commander';
import { writeOutput } from '../../electron/files/write-output.ts';
import { analysedRuns, type Run, repeatability } from '../../shared/analysis/campaign.ts';
import { campaignHeadline, campaignTable, repeatabilityFacts } from '../../shared/output/wording/campaign.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { analyseEach } from '../batch/run-pool.ts';
import { type AnalysisFlags, addAnalysisOptions } from '../options/analysis-options.ts';
import { addInputOptions, type InputFlags } from '../options/input-options.ts';
import {
  addLetterheadOptions,
  type LetterheadFlags,
  letterheadFrom,
  reportFormatOf,
} from '../options/report-options.ts';
import { addStrictOption, exitStrictly, type StrictFlags } from '../options/strict-option.ts';
import { factList, printJson, printSections, textTable } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, InputFlags, StrictFlags, LetterheadFlags {
  json?: boolean;
  output?: string;
}

export function define(command: Command): void {
  command
    .description('analyse each file or folder as a run of its own, and compare the runs')
    .option('--json', 'print JSON')
    .option('-o, --output <FILE>', 'also write one report (.pdf, .html) or table (.csv, .json)');
  addInputOptions(addStrictOption(addAnalysisOptions(addLetterheadOptions(command)))).action(batch);
}

async function batch(inputs: string[], flags: Flags): Promise<void> {
  if (inputs.includes('-')) throw new UserError('batch cannot read standard input. Name the files.');
  const write = flags.output === undefined ? null : writerFor(flags.output, flags);
  const { strict, ...runFlags } = flags;
  const runs = await analyseEach(inputs, runFlags, (count) => {
    if (process.stderr.isTTY)
      process.stderr.write(`\r\x1b[K${count < inputs.length ? `${count} of ${inputs.length} runs` : ''}`);
  });
  const analysed = analysedRuns(runs);
  if (strict && analysed.length > 0 && !analysed.some(({ judged }) => judged)) {
    throw new UserError('--strict needs a limit to judge by, such as --limit-rms 2, or a --test that has one.');
  }
  printWarnings(runs.flatMap(({ error }, i) => (error === null ? [] : `run ${i + 1} was not analysed: ${error}`)));
  if (flags.json) printJson(campaignJson(runs));
  else printRuns(runs);
  if (write) printWarnings(await write(runs));
  exitStrictly(
    flags,
    runs.map(({ passed }) => passed),
  );
}

function campaignJson(runs: Run[]): object {
  return { runs, repeatability: repeatability(runs) };
}

function printRuns(runs: Run[]): void {
  const { head, rows, note } = campaignTable(runs);
  const facts = repeatabilityFacts(runs).map(({ label, value, detail }): [string, string] => [
    label,
    `${value}. ${detail}`,
  ]);
  printSections([campaignHeadline(runs), `${textTable([head, ...rows])}\n${note}`, factList(facts)]);
}

/** Made before the runs, so that a mistake in the output's name costs no waiting. */
function writerFor(path: string, flags: Flags): (runs: Run[]) => Promise<string[]> {
  const [format, extension] = [reportFormatOf(path), extname(path).toLowerCase()];
  if (extension === '.json')
    return async (runs) => writeOutput(path, `${JSON.stringify(campaignJson(runs), null, 2)}\n`);
  if (extension === '.csv')
    return async (runs) =>
      writeOutput(path, (await import('../../shared/output/export/campaign-csv.ts')).campaignCsv(runs));
  if (!format) throw new UserError(`Cannot tell the format of ${path}. End its name in .pdf, .html, .csv or .json.`);
  const options = { ...letterheadFrom(flags), format };
  return async (runs) => {
    const { campaignReport, writeReport } = await import('../../electron/export/write-report.ts');
    return writeReport(path, campaignReport(runs, flags.speedUnit ?? 'mps', options), options);
  };
}
