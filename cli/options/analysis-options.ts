import { type Command, InvalidArgumentError, Option } from 'commander';
import type { OpenedInput } from '../../electron/import/opened-input.ts';
import {
  type AnalysisSettings,
  type AntennaOffset,
  LARGEST_POSITION_LIMIT_M,
  LONGEST_OFFSET_M,
} from '../../shared/analysis/types/settings.ts';
import { DEFAULT_MIN_SPEED_MPS } from '../../shared/azimuth/azimuth.ts';
import { sensorAxesSchema } from '../../shared/compass/profile/profile.ts';
import { SPEED_UNIT_NAMES } from '../../shared/math/series/speed-units.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { PLATFORMS } from '../../shared/model/platform.ts';
import type { SensorAxes } from '../../shared/model/sink.ts';
import { METHODS } from '../../shared/model/track.ts';
import { prepareFlight } from '../../shared/output/answer/analyze-drive.ts';
import { withProgress } from '../output/progress-line.ts';
import { loadMagneticModel, loadTest } from './analysis-files.ts';
import { type AnalysisFlags, FIX_NAMES, settingsFrom } from './analysis-flags.ts';
import { bandEdges, elapsedSpans, numberList, numberOrAuto } from './analysis-values.ts';
import { type InputFlags, readDrive } from './input-options.ts';
import { numberBetween } from './option-values.ts';
import { loadProfile } from './profile-files.ts';
import { requireLimit, type StrictFlags } from './strict-option.ts';

export type { AnalysisFlags };

export interface DriveWithSettings {
  inputs: OpenedInput[];
  drive: Drive;
  options: DriveChoices;
  settings: AnalysisSettings;
}

/** The flags that say which heading is meant, and when the vehicle was at rest. */
export function addHeadingOptions(command: Command): Command {
  return addGroup(command, 'The compass:', [
    new Option(
      '--heading <SOURCE>',
      "the device's own, or computed from the field (default: its own if it has one)",
    ).choices(['device', 'field', 'auto']),
    new Option('--axes <FORWARD,DOWN>', "the sensor's axes, such as +x,+z or -y,-z").argParser(sensorAxes),
    new Option('--tilt <HOW>', "level the field by the device's attitude (default), or take it as level").choices([
      'attitude',
      'level',
    ]),
    new Option('--profile <FILE|NAME>', 'apply a calibration profile: a JSON file, or one stored in the window'),
    new Option('--no-profile', 'apply none, not even the one that a recording was made with'),
    new Option('--stationary <FROM:TO>', 'seconds since the start when it was at rest; repeatable').argParser(
      elapsedSpans,
    ),
  ]);
}

/** None has a default of its own, so that a recording's stored settings hold unless a flag is given. */
export function addAnalysisOptions(command: Command): Command {
  const angle = numberBetween(0, 180);
  const speed = numberBetween(0, 1000);
  addGroup(command, 'The comparison:', [
    new Option('--method <NAME>', 'the source of the azimuth (default: best)').choices(METHODS),
    new Option('--platform <KIND>', 'what carries the sensors (default: auto, from the log)').choices([
      'auto',
      ...PLATFORMS,
    ]),
    new Option('--declination <DEG|auto>', 'positive east (default: auto, from the magnetic model)').argParser(
      numberOrAuto(-180, 180),
    ),
    new Option('--bias <DEG|auto>', 'the mounting bias (default: auto, the mean difference)').argParser(
      numberOrAuto(-360, 360),
    ),
    new Option(
      '--sigma-mag <DEG|auto>',
      "the compass's sigma at rest (default: auto, from parked stretches)",
    ).argParser(numberOrAuto(0, 180)),
    new Option('--sigma-v <MPS|auto>', "for the prediction (default: auto, as stated, else the paper's 0.3)").argParser(
      numberOrAuto(0.0001, 100),
    ),
    new Option('--bands <MPS,...>', 'where speed bands meet (default: 3,7.5,15, or finer for a boat)').argParser(
      bandEdges,
    ),
    new Option('--speed-unit <UNIT>', 'of the text and the automatic bands; flags and JSON stay in m/s').choices(
      SPEED_UNIT_NAMES,
    ),
    new Option('--magnetic-model <WMM.COF>', "a newer World Magnetic Model, as NOAA's coefficient file"),
    new Option(
      '--reference-heading <SOURCE|auto|attitude>',
      'judge the compass by this true heading, or by the IMU and GNSS velocity, at rest and in reverse too',
    ),
    new Option('--no-reference-heading', 'judge it by the GNSS azimuth, or a flight by its attitude (default)'),
    new Option('--no-stored-settings', 'start from the defaults, and not from what a recording was last analysed with'),
    new Option(
      '--antenna-offset <FORWARD,RIGHT|auto>',
      'metres from the point of --reference to the antenna (default: auto, where the drive shows it)',
    ).argParser(antennaOffset),
    new Option('--refine', 'show the fitted iron, deviation and latency in full, and save them with a profile'),
    new Option('--no-refine', 'do not, even if the recording was last analysed so'),
  ]);
  addHeadingOptions(command);
  addGroup(command, 'Which epochs are compared:', [
    new Option('--min-speed <MPS>', `the lowest speed (default: ${DEFAULT_MIN_SPEED_MPS})`).argParser(speed),
    new Option('--max-turn-rate <DEG/S>', 'the fastest turn').argParser(numberBetween(0.001, 1000)),
    new Option('--exclude-reversing', 'leave out epochs that move backwards (default)'),
    new Option('--include-reversing', 'keep them').conflicts('excludeReversing'),
    new Option('--exclude-disturbed', 'leave out magnetic disturbances; the figure for all samples stands beside'),
    new Option('--include-disturbed', 'keep them (default)').conflicts('excludeDisturbed'),
    new Option('--min-fix <QUALITY>', 'the lowest fix quality').choices(Object.keys(FIX_NAMES)),
    new Option('--max-field-error <PERCENT>', "how far the field strength may be from the model's").argParser(
      numberBetween(0.001, 1e6),
    ),
    new Option('--include <FROM:TO>', 'only these seconds since the start; repeatable').argParser(elapsedSpans),
    new Option('--exclude <FROM:TO>', 'not these seconds since the start; repeatable').argParser(elapsedSpans),
  ]);
  return addGroup(command, 'Limits for pass or fail:', [
    new Option('--test <FILE|NAME>', 'the plan, selection and limits of a test: a JSON file, ten-minute or paper'),
    new Option('--no-test', 'do not hold a recording to the plan that it was made by'),
    new Option('--limit-rms <DEG>', 'on the RMS difference of the compass as installed').argParser(angle),
    new Option('--limit-bias <DEG>', 'on the size of the mounting bias').argParser(angle),
    new Option('--limit-sigma-mag <DEG>', 'on the stationary sigma').argParser(angle),
    new Option('--limit-sigma-gnss <DEG>', "on each band's GNSS sigma, after calibration where that holds").argParser(
      angle,
    ),
    new Option('--limit-azimuth-rms <DEG>', "on the receiver's azimuth error against --reference").argParser(angle),
    new Option('--limit-speed-rms <MPS>', 'on its speed error').argParser(speed),
    new Option('--limit-position-rms <M>', 'on its horizontal position error').argParser(
      numberBetween(0, LARGEST_POSITION_LIMIT_M),
    ),
    new Option(
      '--limit-from-speed <MPS>',
      "judge the GNSS sigma and the receiver's errors only from this speed",
    ).argParser(speed),
  ]);
}

/**
 * Reads the files, and lays the flags over the settings that a recording was stored with.
 * `tracks: 'all'` builds every method's track, and not only the one that is compared.
 */
export async function readWithSettings(
  paths: string[],
  flags: AnalysisFlags & InputFlags & StrictFlags,
  tracks: 'needed' | 'all' = 'needed',
): Promise<DriveWithSettings> {
  const profile = typeof flags.profile === 'string' ? await loadProfile(flags.profile) : undefined;
  const test = typeof flags.test === 'string' ? loadTest(flags.test) : undefined;
  const magneticModel = flags.magneticModel === undefined ? undefined : loadMagneticModel(flags.magneticModel);
  const method = flags.method ?? 'best';
  const read = await readDrive(paths, flags, tracks === 'all' ? undefined : method);
  const kept = read.inputs.find(({ settings }) => settings)?.settings ?? {};
  // A magnetic model is too long for a command line.
  const stored = flags.storedSettings === false ? { magneticModel: kept.magneticModel } : kept;
  const settings = settingsFrom(flags, { stored, profile, test, magneticModel, drive: read.drive });
  requireLimit(flags, settings);
  // Only a recording's stored settings can ask for another method than the one that was built.
  const built = tracks === 'all' || settings.method === method;
  const whole = built ? read : await readDrive(paths, flags, settings.method);
  withProgress('Solving the attitude', (onProgress) => onProgress && prepareFlight(whole.drive, settings, onProgress));
  return { ...whole, settings };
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

function addGroup(command: Command, heading: string, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}
