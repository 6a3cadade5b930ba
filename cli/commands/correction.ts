import { type Command, Option } from 'commander';
import { writeCorrectionTo } from '../../electron/export/write-correction.ts';
import { type AnalysisSettings, analysisSettings } from '../../shared/analysis/types/settings.ts';
import { analyzeDrive } from '../../shared/output/answer/analyze-drive.ts';
import { profileFromAnalysis } from '../../shared/output/answer/fitted-profile.ts';
import { NoCorrection } from '../../shared/output/correction/form/promise.ts';
import { type Correction, doubtLines } from '../../shared/output/correction/form/target.ts';
import { TARGET_NAMES, type TargetName } from '../../shared/output/correction/targets.ts';
import { PAPER_SIZES, type ReportOptions } from '../../shared/output/report/document/output-options.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type AnalysisFlags, addAnalysisOptions, readWithSettings } from '../options/analysis-options.ts';
import { addSaveProfileOptions, keepProfile, loadProfile, type SaveProfileFlags } from '../options/profile-files.ts';
import { wrapped } from '../output/paragraphs.ts';
import { printJson, printSections, textTable } from '../output/text-table.ts';
import { printFailure, printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags, SaveProfileFlags, Pick<ReportOptions, 'author' | 'paper'> {
  for: TargetName;
  output: string;
}

const EXIT_NO_CORRECTION = 3;

export function define(command: Command): void {
  command
    .description(
      `write a correction for the device, from a drive or a profile; exits with ${EXIT_NO_CORRECTION} if there is none`,
    )
    .addOption(new Option('--for <TARGET>', 'what it goes into').choices(TARGET_NAMES).makeOptionMandatory())
    .requiredOption('-o, --output <FILE>', 'where to write it; a card as .pdf or .html')
    .option('--json', 'print JSON, with the promise as rmsDeg')
    .option('--author <NAME>', "printed beside a card's line for the signature")
    .addOption(new Option('--paper <SIZE>', 'of a card as PDF (default: a4)').choices(PAPER_SIZES));
  addAnalysisOptions(addSaveProfileOptions(command)).action(correction);
  command.registeredArguments[0].argOptional();
}

async function correction(paths: string[], flags: Flags): Promise<void> {
  const { drive, settings, inputs } = await (paths.length > 0 ? readWithSettings(paths, flags) : profileAlone(flags));
  const vehicle = inputs.find(({ recording }) => recording)?.recording?.vehicle;
  let made: Correction;
  try {
    made = await writeCorrectionTo(flags.output, flags.for, { drive, settings }, { vehicle, ...flags });
  } catch (error) {
    if (!(error instanceof NoCorrection)) throw error;
    printFailure(`No correction is written. ${error.message}`);
    if (flags.json) printJson({ target: flags.for, output: null, rmsDeg: null, reason: error.message });
    process.exitCode = EXIT_NO_CORRECTION;
    return;
  }
  const { content: _, figures, table, ...said } = made;
  if (drive)
    await keepProfile(flags, drive, (labels) =>
      profileFromAnalysis(analyzeDrive(drive, { ...settings, refine: true }), labels),
    );
  printWarnings(made.warnings);
  if (flags.json) printJson({ target: flags.for, output: flags.output, ...said, ...figures, table });
  else
    printSections([
      `Wrote ${oneLine(flags.output)}${drive?.simulated ? ' (SIMULATED DATA)' : ''}. ${wrapped(made.headline)}`,
      ...doubtLines(made.doubts).map((line) => wrapped(oneLine(line))),
      made.notes.map((note) => `- ${wrapped(note, 2)}`).join('\n'),
      textTable([table.head, ...table.rows]),
      wrapped(table.note),
    ]);
}

async function profileAlone(flags: Flags): Promise<{ drive: null; settings: AnalysisSettings; inputs: [] }> {
  const { profile, declination: declinationDeg, bias: biasDeg, axes } = flags;
  if (!profile) throw new UserError('Give the files of a drive, or a profile (--profile FILE).');
  const settings = analysisSettings({ profile: await loadProfile(profile), declinationDeg, biasDeg, axes });
  return { drive: null, settings, inputs: [] };
}
