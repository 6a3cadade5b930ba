import { type Command, InvalidArgumentError, Option } from 'commander';
import type { OpenedDrive } from '../../electron/export/describe-inputs.ts';
import {
  type AntennaOffset,
  LARGEST_POSITION_LIMIT_M,
  LONGEST_OFFSET_M,
} from '../../shared/analysis/types/settings.ts';
import { DEFAULT_MIN_SPEED_MPS } from '../../shared/azimuth/azimuth.ts';
import { sensorAxesSchema } from '../../shared/compass/profile/profile.ts';
import { SPEED_UNIT_NAMES } from '../../shared/math/series/speed-units.ts';
import { PLATFORMS } from '../../shared/model/platform.ts';
import type { SensorAxes } from '../../shared/model/sink.ts';
import { METHODS } from '../../shared/model/track.ts';
import { prepareFlight, startOf } from '../../shared/output/answer/analyze-drive.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { withProgress } from '../output/progress-line.ts';
import { loadMagneticModel, loadTest } from './analysis-files.ts';
import { FIX_NAMES, type SettingFlags, settingsFrom } from './analysis-flags.ts';
import { addInputOptions, type InputFlags, readDrive } from './input-options.ts';
import { addOptions, bandEdges, elapsedSpans, numberBetween, numberList } from './option-values.ts';
import { loadProfile } from './profile-files.ts';
import { addAcceptanceOptions, type ReferenceFlags, referenceOf } from './reference-option.ts';

export interface AnalysisFlags extends SettingFlags, InputFlags, ReferenceFlags {
  strict?: boolean;
  json?: boolean;
}

const LIMITS_HEADING = 'Limits for pass or fail:';
const EXIT_FAIL = 2;
const EXIT_CANNOT_TELL = 3;
export const NO_LIMIT = '--strict needs a limit to judge by, such as --limit-rms 2, or a --test that has one.';

/** The flags that say which heading is meant, and when the vehicle was at rest. */
export function addHeadingOptions(command: Command): Command {
  return addOptions(command.optionsGroup('The compass:'), [
    [
      '--heading <SOURCE>',
      "the device's own, or computed from the field (default: its own if it has one)",
      ['device', 'field', 'auto'],
    ],
    ['--axes <FORWARD,DOWN>', "the sensor's axes, such as +x,+z or -y,-z", sensorAxes],
    ['--tilt <HOW>', "level the field by the device's attitude (default), or take it as level", ['attitude', 'level']],
    ['--profile <FILE|NAME>', 'apply a calibration profile: a JSON file, or one stored in the window'],
    ['--no-profile', 'apply none, not even the one that a recording was made with'],
    ['--stationary <FROM:TO>', 'seconds since the start when it was at rest; repeatable', elapsedSpans],
  ]);
}

/**
 * With the files, and the flags that say how to read them.
 * None has a default of its own, so that a recording's stored settings hold unless a flag is given.
 */
export function addAnalysisOptions(command: Command): Command {
  const angle = numberBetween(0, 180);
  const speed = numberBetween(0, 1000);
  addOptions(command.optionsGroup('The comparison:'), [
    ['--method <NAME>', 'the source of the azimuth (default: best)', METHODS],
    ['--platform <KIND>', 'what carries the sensors (default: auto, from the log)', ['auto', ...PLATFORMS]],
    ['--declination <DEG|auto>', 'positive east (default: auto, from the magnetic model)', orAuto(-180, 180)],
    ['--bias <DEG|auto>', 'the mounting bias (default: auto, the mean difference)', orAuto(-360, 360)],
    ['--sigma-mag <DEG|auto>', "the compass's sigma at rest (default: auto, from parked stretches)", orAuto(0, 180)],
    ['--sigma-v <MPS|auto>', "for the prediction (default: auto, as stated, else the paper's 0.3)", orAuto(1e-4, 100)],
    ['--bands <MPS,...>', 'where speed bands meet (default: 3,7.5,15, or finer for a boat)', bandEdges],
    ['--speed-unit <UNIT>', 'of the text and the automatic bands; flags and JSON stay in m/s', SPEED_UNIT_NAMES],
    ['--magnetic-model <WMM.COF>', "a newer World Magnetic Model, as NOAA's coefficient file"],
    [
      '--reference-heading <SOURCE|auto|attitude>',
      'judge the compass by this true heading, or by the IMU and GNSS velocity, at rest and in reverse too',
    ],
    ['--no-reference-heading', 'judge it by the GNSS azimuth, or a flight by its attitude (default)'],
    ['--no-stored-settings', 'start from the defaults, and not from what a recording was last analysed with'],
    [
      '--antenna-offset <FORWARD,RIGHT|auto>',
      'metres from the point of --reference to the antenna (default: auto, where the drive shows it)',
      antennaOffset,
    ],
    ['--refine', 'show the fitted iron, deviation and latency in full, and save them with a profile'],
    ['--no-refine', 'do not, even if the recording was last analysed so'],
  ]);
  addHeadingOptions(command);
  addOptions(command.optionsGroup('Which epochs are compared:'), [
    ['--min-speed <MPS>', `the lowest speed (default: ${DEFAULT_MIN_SPEED_MPS})`, speed],
    ['--max-turn-rate <DEG/S>', 'the fastest turn', numberBetween(0.001, 1000)],
    ['--exclude-reversing', 'leave out epochs that move backwards (default)'],
    new Option('--include-reversing', 'keep them').conflicts('excludeReversing'),
    ['--exclude-disturbed', 'leave out magnetic disturbances; the figure for all samples stands beside'],
    new Option('--include-disturbed', 'keep them (default)').conflicts('excludeDisturbed'),
    ['--min-fix <QUALITY>', 'the lowest fix quality', Object.keys(FIX_NAMES)],
    ['--max-field-error <PERCENT>', "how far the field strength may be from the model's", numberBetween(0.001, 1e6)],
    ['--include <FROM:TO>', 'only these seconds since the start; repeatable', elapsedSpans],
    ['--exclude <FROM:TO>', 'not these seconds since the start; repeatable', elapsedSpans],
  ]);
  addOptions(command.optionsGroup(LIMITS_HEADING), [
    ['--test <FILE|NAME>', 'the plan, selection and limits of a test: a JSON file, ten-minute or paper'],
    ['--no-test', 'do not hold a recording to the plan that it was made by'],
    ['--limit-rms <DEG>', 'on the RMS difference of the compass as installed', angle],
    ['--limit-bias <DEG>', 'on the size of the mounting bias', angle],
    ['--limit-sigma-mag <DEG>', 'on the stationary sigma', angle],
    ['--limit-sigma-gnss <DEG>', "on each band's GNSS sigma, after calibration where that holds", angle],
    ['--limit-azimuth-rms <DEG>', "on the receiver's azimuth error against --reference", angle],
    ['--limit-speed-rms <MPS>', 'on its speed error', speed],
    ['--limit-position-rms <M>', 'on its horizontal position error', numberBetween(0, LARGEST_POSITION_LIMIT_M)],
    ['--limit-from-speed <MPS>', "judge the GNSS sigma and the receiver's errors only from this speed", speed],
  ]);
  return addInputOptions(command);
}

/** For the commands that give a pass or a fail. */
export function addJudgingOptions(command: Command): Command {
  return addAnalysisOptions(addAcceptanceOptions(command))
    .optionsGroup(LIMITS_HEADING)
    .option('--strict', `exit with ${EXIT_FAIL} for a fail and ${EXIT_CANNOT_TELL} for cannot tell; needs a limit`);
}

/** Of several results, a fail outweighs one that cannot be told. */
export function exitStrictly({ strict }: AnalysisFlags, results: (boolean | null)[]): void {
  if (strict && results.includes(false)) process.exitCode = EXIT_FAIL;
  else if (strict && results.includes(null)) process.exitCode = EXIT_CANNOT_TELL;
}

/**
 * Reads the files and any reference, and lays the flags over the settings that a recording was stored with.
 * `tracks: 'all'` builds every method's track, and not only the one that is compared.
 */
export async function readWithSettings(
  paths: string[],
  flags: AnalysisFlags,
  tracks: 'needed' | 'all' = 'needed',
): Promise<OpenedDrive> {
  const profile = typeof flags.profile === 'string' ? await loadProfile(flags.profile) : undefined;
  const test = typeof flags.test === 'string' ? loadTest(flags.test) : undefined;
  const magneticModel = flags.magneticModel === undefined ? undefined : loadMagneticModel(flags.magneticModel);
  const method = flags.method ?? 'best';
  const read = await readDrive(paths, flags, tracks === 'all' ? undefined : method);
  const kept = read.inputs.find(({ settings }) => settings)?.settings ?? {};
  // A magnetic model is too long for a command line.
  const stored = flags.storedSettings === false ? { magneticModel: kept.magneticModel } : kept;
  const settings = settingsFrom(flags, stored, { profile, test, magneticModel }, startOf(read.drive));
  // A limit may come from a flag, a test definition or the recording, so this is known only now.
  const { fromSpeedMps: _, ...limits } = settings.limits;
  if (flags.strict && Object.values(limits).every((limit) => limit === null)) throw new UserError(NO_LIMIT);
  // Only a recording's stored settings can ask for another method than the one that was built.
  const built = tracks === 'all' || settings.method === method;
  const { inputs, drive, options: choices } = built ? read : await readDrive(paths, flags, settings.method);
  withProgress('Solving the attitude', (onProgress) => onProgress && prepareFlight(drive, settings, onProgress));
  return { inputs, drive, choices, settings, reference: await referenceOf(flags) };
}

function orAuto(least: number, most: number): (text: string) => number | string {
  return numberBetween(least, most, { auto: 'auto' });
}

function antennaOffset(text: string): AntennaOffset | 'auto' {
  if (text === 'auto') return text;
  const [forwardM, rightM = 0, ...rest] = numberList(text);
  if (Math.hypot(forwardM, rightM) <= LONGEST_OFFSET_M && rest.length === 0) return { forwardM, rightM };
  throw new InvalidArgumentError('Give metres forward and to the right of the reference, such as 1.2,-0.4, or auto.');
}

function sensorAxes(text: string): SensorAxes {
  const names = text
    .toLowerCase()
    .split(',')
    .map((name) => name.trim().replace(/^[xyz]$/, '+$&'));
  const axes = sensorAxesSchema.safeParse({ forward: names[0], down: names[1] });
  if (axes.success && names.length === 2) return axes.data;
  throw new InvalidArgumentError(
    'Give the two different sensor axes that point forward and down, such as +x,+z or +y,-z.',
  );
}
