import type { Command } from 'commander';
import { assessmentToJson, compareDrive } from '../../shared/output/acceptance/assess-drive.ts';
import { sourceToJson } from '../../shared/output/answer/analysis-json.ts';
import { analyzeDrive } from '../../shared/output/answer/analyze-drive.ts';
import { compareSources } from '../../shared/output/answer/compare-sources.ts';
import { profileFromAnalysis } from '../../shared/output/answer/fitted-profile.ts';
import { checkAgainstReference, compassCheckText } from '../../shared/output/answer/receiver-summary.ts';
import { trustedSource } from '../../shared/output/wording/results.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { type AnalysisFlags, addJudgingOptions, exitStrictly, readWithSettings } from '../options/analysis-options.ts';
import { tuneEngine } from '../options/engine-flags.ts';
import { addSaveProfileOptions, keepProfile, type SaveProfileFlags } from '../options/profile-files.ts';
import { detailedAnswer, MOST_WARNINGS, shortAnswer } from '../output/analysis-text.ts';
import { inputsText } from '../output/paragraphs.ts';
import { receiverSections } from '../output/receiver-text.ts';
import { printJson, printSections } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, SaveProfileFlags {
  details?: boolean;
}

export function define(command: Command): void {
  command
    .description('compare the GNSS azimuth with the compass heading, or the receiver with a reference')
    .option('--json', 'print JSON')
    .option('--details', "print every figure, the paper's included");
  addJudgingOptions(addSaveProfileOptions(command)).action(analyze);
}

async function analyze(paths: string[], flags: Flags): Promise<void> {
  // Decoding is many small functions with short loops.
  tuneEngine(
    '--no-turboshaft-loop-unrolling --max-inlined-bytecode-size-cumulative=2500',
    '--turboshaft-loop-unrolling --max-inlined-bytecode-size-cumulative=920',
  );
  const { drive, settings, reference } = await readWithSettings(paths, flags);
  // Without an attitude to solve, most loops run once, and end before TurboFan has compiled them.
  if (!drive.inertial?.length) tuneEngine('--no-turbofan', '--turbofan');
  const assessment = compareDrive(drive, settings, reference?.track);
  const { analysis, receiver } = assessment;
  const check = analysis && reference && checkAgainstReference(drive, analysis.settings, reference.track);
  const sources = analysis ? compareSources(drive, analysis) : [];
  await keepProfile(flags, drive, (labels) => profileFromAnalysis(analysis ?? analyzeDrive(drive, settings), labels));
  printWarnings(assessment.warnings.slice(0, flags.details || flags.json || !analysis ? undefined : MOST_WARNINGS));
  const { inputs, simulated, alignment, tally } = drive;
  if (flags.json) {
    printJson({
      ...assessmentToJson(assessment),
      ...{ inputs, simulated, receiver: drive.receiver, compass: analysis?.source ?? null, alignment, tally },
      sources: sources.map(sourceToJson),
      trustedSource: trustedSource(sources),
      ...(check && { reference: { ...check, antennaOffset: receiver?.reference?.antennaOffset } }),
    });
  } else {
    const against = reference && `The receiver against ${oneLine(reference.name)}`;
    printSections([
      ...(analysis ? (flags.details ? detailedAnswer : shortAnswer)(drive, analysis, sources) : []),
      analysis ? against : `${against}: ${inputsText(drive)}`,
      ...receiverSections(assessment, flags.details),
      check && compassCheckText(check),
    ]);
  }
  exitStrictly(flags, [assessment.passed]);
}
