import type { Command } from 'commander';
import { analysisToJson, sourceToJson } from '../../shared/output/answer/analysis-json.ts';
import { compareSources } from '../../shared/output/answer/compare-sources.ts';
import { profileFromAnalysis } from '../../shared/output/answer/fitted-profile.ts';
import { checkAgainstReference, compassCheckText } from '../../shared/output/answer/reference-check.ts';
import { type AnalysisFlags, addAnalysisOptions, analyzeFiles } from '../options/analysis-options.ts';
import { addInputOptions, type InputFlags } from '../options/input-options.ts';
import { addSaveProfileOptions, keepProfile, type SaveProfileFlags } from '../options/profile-files.ts';
import {
  addReferenceOptions,
  type ReferenceFlags,
  readReference,
  referenceTable,
} from '../options/reference-option.ts';
import { addStrictOption, exitStrictly, type StrictFlags } from '../options/strict-option.ts';
import { analysisSections } from '../output/analysis-text.ts';
import { printJson, printSections } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, InputFlags, ReferenceFlags, SaveProfileFlags, StrictFlags {
  json?: boolean;
  details?: boolean;
}

export function define(command: Command): void {
  command
    .description('compare the GNSS azimuth with the compass heading')
    .option('--json', 'print JSON')
    .option('--details', "print every figure, the paper's included");
  addInputOptions(addStrictOption(addAnalysisOptions(addReferenceOptions(addSaveProfileOptions(command))))).action(
    analyze,
  );
}

async function analyze(paths: string[], flags: Flags): Promise<void> {
  const { drive, analysis } = await analyzeFiles(paths, flags);
  const check = flags.reference
    ? checkAgainstReference(drive, analysis.settings, (await readReference(flags.reference, flags)).track)
    : undefined;
  const sources = compareSources(drive, analysis);
  await keepProfile(flags, drive, (labels) => profileFromAnalysis(analysis, labels));
  printWarnings(analysis.warnings);
  const { inputs, simulated, receiver, alignment, tally } = drive;
  const about = { inputs, simulated, receiver, compass: analysis.source, alignment, tally };
  if (flags.json)
    printJson({ ...analysisToJson(analysis), ...about, sources: sources.map(sourceToJson), reference: check });
  else
    printSections([
      ...analysisSections(drive, analysis, sources, { details: flags.details }),
      check && `GNSS errors against ${flags.reference}\n${referenceTable(check)}`,
      check && compassCheckText(check),
    ]);
  exitStrictly(flags, [analysis.passed]);
}
