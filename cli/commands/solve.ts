import { setFlagsFromString } from 'node:v8';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { smoothOnTwoCores } from '../../electron/import/smoothing-thread.ts';
import type { AttitudeTable } from '../../shared/analysis/flight/attitude-table.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { causalTrack } from '../../shared/drive/raw/causal-track.ts';
import { streamRawTrack } from '../../shared/drive/raw/stream-track.ts';
import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { RAW_METHODS } from '../../shared/gnss/solver/velocity-solver.ts';
import type { Drive, DriveOptions, Input } from '../../shared/model/drive.ts';
import { METHODS, type Method, type Track, trackRow } from '../../shared/model/track.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { addInputOptions, type InputFlags, readInputs } from '../options/input-options.ts';
import { bandEdges } from '../options/option-values.ts';
import {
  addReferenceOptions,
  type ReferenceFlags,
  readReference,
  referenceTable,
} from '../options/reference-option.ts';
import { withProgress } from '../output/progress-line.ts';
import {
  EXTRA_COLUMNS,
  type ExtraColumns,
  printAidedHeadings,
  residualTable,
  velocityTable,
} from '../output/solve-table.ts';
import { printJson, printSections } from '../output/text-table.ts';
import { holdWarnings, printWarnings } from '../output/warnings.ts';

interface Flags extends InputFlags, ReferenceFlags {
  method?: Method;
  causal?: boolean;
  columns?: ExtraColumns[];
  residuals?: boolean;
  aidedHeading?: boolean;
  profile?: string;
  bands?: number[] | 'auto';
  json?: boolean;
}

/**
 * A window outlives V8's young generation, which then grows by 100 MB and brings no speed. And the loops over a window
 * are short, so to unroll them, or compile them while they run, takes the second core for nothing.
 */
const SMOOTHING_FLAGS =
  '--semi-space-growth-factor=1 --min-semi-space-size=8 --no-use-osr --no-turboshaft-loop-unrolling';

export function define(command: Command): void {
  command
    .description('velocity and azimuth per epoch as CSV, or their score against a reference')
    .addOption(new Option('--method <NAME>', 'where the velocity comes from (default: best)').choices(METHODS))
    .addOption(new Option('--causal', 'look only back, as Live does (default method: filter)').conflicts('residuals'))
    .addOption(
      new Option('--columns <LIST>', `add columns: any of ${EXTRA_COLUMNS.join(',')}`)
        .argParser(parseColumns)
        .conflicts(['reference', 'residuals']),
    )
    .addOption(
      new Option('--residuals', "print each raw signal's residual instead of the velocity").conflicts('reference'),
    )
    .addOption(
      new Option(
        '--aided-heading',
        'print where the platform points instead, which gyro and compass hold through stops and outages',
      ).conflicts(['reference', 'residuals', 'columns']),
    )
    .option('--profile <FILE|NAME>', "with --aided-heading: the compass's calibration");
  addReferenceOptions(command)
    .option('--bands <LIST>', 'with --reference: the speeds in m/s between bands (default: 1,3,7.5,15)', bandEdges)
    .option('--json', 'with --reference: print the score as JSON');
  addInputOptions(command).action(solve);
}

function parseColumns(text: string): ExtraColumns[] {
  const names = text.split(',').map((name) => name.trim());
  const known = EXTRA_COLUMNS.filter((name) => names.includes(name));
  if (known.length < new Set(names).size) throw new InvalidArgumentError(`Give any of ${EXTRA_COLUMNS.join(', ')}.`);
  return known;
}

async function solve(paths: string[], flags: Flags): Promise<void> {
  const { causal, method = causal ? 'filter' : 'best', reference, residuals, columns = [] } = flags;
  const rawMethod = RAW_METHODS.find((name) => name === method);
  if (residuals && !rawMethod) throw new UserError(`--residuals needs one of the methods ${RAW_METHODS.join(', ')}.`);
  if (!reference && (flags.json || flags.bands || flags.referenceMethod)) {
    throw new UserError(
      '--json, --bands and --reference-method need --reference FILE. For epochs as JSON, use azimuth export.',
    );
  }
  if (causal && method === 'smooth') {
    throw new UserError('The method smooth looks ahead. What Live shows in its place is --method filter --causal.');
  }
  if (causal && columns.includes('attitude')) throw new UserError('The attitude looks ahead. Leave out --causal.');
  if (flags.aidedHeading) return aidedHeading(paths, flags);
  if (flags.profile) throw new UserError('--profile needs --aided-heading: a velocity owes nothing to the compass.');
  // Only a command may set a flag.
  smoothOnTwoCores(() => setFlagsFromString(SMOOTHING_FLAGS));
  const { inputs, options } = await readInputs(paths, flags);
  const solveWhole = (): Solved => wholeTrack(inputs, { ...options, method }, causal);
  if (reference) return score(solveWhole(), reference, flags);
  const streamedMethod = method === 'smooth' ? method : rawMethod;
  if (streamedMethod && !causal && !columns.includes('attitude')) {
    const table = residuals ? residualTable() : velocityTable(columns, true);
    const receiverDrive = (): Drive => buildDrive(inputs, { ...options, method: 'receiver' });
    const streamed = { ...options, method: streamedMethod, keepResiduals: residuals, receiverDrive };
    const stream = (onProgress?: (share: number) => void): string[] | undefined =>
      streamRawTrack(inputs, { ...streamed, onProgress }, table.push);
    // On a terminal the rows themselves show the progress.
    const warnings = process.stdout.isTTY ? stream() : withProgress('Solving', stream);
    if (warnings) {
      table.finish();
      return printWarnings(warnings);
    }
  }
  await printTrack(solveWhole(), columns);
}

async function aidedHeading(paths: string[], flags: Flags): Promise<void> {
  const { readWithSettings } = await import('../options/analysis-options.ts');
  const { heldHeadings } = await import('../../shared/output/answer/aided-heading.ts');
  const { drive, settings } = await readWithSettings(paths, { ...flags, method: 'best' });
  const headings = withWarnings(drive, () => heldHeadings(drive, settings, { causal: flags.causal }));
  printAidedHeadings(headings, drive.dated);
}

/** The work may add warnings. A refusal may quote some, so those of failed work are left for it to print. */
function withWarnings<Result>(drive: Drive, work: () => Result): Result {
  if (drive.simulated) printWarnings(['This drive is simulated.']);
  const result = work();
  printWarnings(drive.warnings);
  return result;
}

interface Solved {
  drive: Drive;
  method: Method;
  track: Track;
}

function wholeTrack(inputs: Input[], options: DriveOptions & { method: Method }, causal = false): Solved {
  const { method } = options;
  const drive = withProgress('Solving', (onProgress) => buildDrive(inputs, { ...options, onProgress }));
  holdWarnings(drive.warnings);
  return withWarnings(drive, () => {
    if (!causal || method === 'smooth') return { drive, ...trackByMethod(drive, method) };
    return { drive, method, track: withProgress('Looking back', (report) => causalTrack(drive, method, report)) };
  });
}

async function solvedAttitude(drive: Drive, track: Track): Promise<AttitudeTable> {
  const { attitudeOf } = await import('../../shared/analysis/flight/fit-flight.ts');
  const { attitudeTable } = await import('../../shared/analysis/flight/attitude-table.ts');
  const { noAttitudeText } = await import('../../shared/output/wording/flight.ts');
  const { summary, attitude } = withProgress('Solving the attitude', (report) =>
    attitudeOf(drive, track, null, report),
  );
  if (!attitude) printWarnings([noAttitudeText(summary)]);
  return attitudeTable(drive, attitude, track.timeS);
}

async function printTrack({ drive, track }: Solved, columns: ExtraColumns[]): Promise<void> {
  if (!drive.dated && !columns.includes('time')) {
    printWarnings(['The log has no date, so the time columns are empty. Add --columns time for its own seconds.']);
  }
  const attitude = columns.includes('attitude') ? await solvedAttitude(drive, track) : undefined;
  const table = velocityTable(columns, drive.dated, attitude);
  for (let i = 0; i < track.length; i++) table.push(trackRow(track, i));
  table.finish();
}

async function score({ drive, method, track }: Solved, path: string, flags: Flags): Promise<void> {
  const { scoreAgainstReference } = await import('../../shared/analysis/receiver/reference-score.ts');
  const edgesMps = flags.bands === 'auto' ? undefined : flags.bands;
  const result = scoreAgainstReference(track, (await readReference(path, flags)).track, edgesMps);
  if (flags.json) printJson({ method, reference: path, simulated: drive.simulated, ...result });
  else printSections([`Errors of the method ${method} against ${path}`, referenceTable(result)]);
}
