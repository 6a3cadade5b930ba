import { type Command, InvalidArgumentError } from 'commander';
import { openInputs } from '../../electron/import/open-inputs.ts';
import type { FileToOpen, OpenedInput, OpenOptions } from '../../electron/import/opened-input.ts';
import { smoothOnTwoCores } from '../../electron/import/smoothing-thread.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { GNSS_SYSTEMS, type GnssSystem } from '../../shared/gnss/observation.ts';
import type { Alignment, Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { skippedNotes } from '../../shared/model/tally.ts';
import type { Method } from '../../shared/model/track.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { withProgress } from '../output/progress-line.ts';
import { holdWarnings } from '../output/warnings.ts';
import type { MappingFlags } from './mapping-option.ts';
import { addOptions, numberBetween, repeated } from './option-values.ts';

export interface InputFlags extends MappingFlags {
  encoding?: string;
  recording?: number | 'all';
  /** Counted from 1. */
  headingField?: number;
  receiver?: string;
  compass?: string;
  compassOffset?: number | 'auto';
  weekRollovers?: number;
  systems?: GnssSystem[];
  verticalSpeedSigma?: number;
  /** False for `--no-stored-settings`. */
  storedSettings?: boolean;
}

/** The files, and the flags that say how to read each. */
export function addFileOptions(command: Command): Command {
  return addOptions(command.optionsGroup('Reading the files:'), [
    [
      '--map <[FILE:]QUANTITY=COLUMN[:UNIT]>',
      'a column of a table, such as speed=v:km/h or heading=none; repeatable',
      repeated(String),
    ],
    ['--mapping <FILE>', 'a whole table mapping in JSON, as "azimuth inspect --save-mapping" writes it'],
    ['--date-order <ORDER>', 'for dates such as 01/02/2024', ['day-first', 'month-first']],
    ['--utc-offset <HOURS>', 'of table times that name no zone', numberBetween(-14, 14)],
    ['--heading-reference <NORTH>', 'of the heading in a table', ['magnetic', 'true']],
    ['--encoding <NAME>', 'of a text file, such as windows-1251 (default: detected)'],
    ['--heading-field <N>', 'which number on a plain-text line is the heading, from 1', wholeNumber(1, 100)],
    ['--recording <N|all>', 'which recording of a file that holds several (default: the latest)', recordingNumber],
  ]).argument('<FILE...>', 'logs, tables and recordings, recognised by content; - is standard input');
}

/** Also the flags that say how to make one drive of the files. */
export function addInputOptions(command: Command): Command {
  const offset = numberBetween(-1e10, 1e10, { auto: 'auto' });
  const sigma = numberBetween(0.001, 1000, { none: Number.POSITIVE_INFINITY });
  return addOptions(addFileOptions(command), [
    ['--receiver <NAME>', 'which receiver, if there are several'],
    ['--compass <NAME>', 'which compass, if there are several'],
    ['--compass-offset <S|auto>', "seconds to add to the compass's times", offset],
    ['--week-rollovers <N>', "add N times 1024 weeks to the receiver's dates", wholeNumber(0, 3)],
    ['--systems <LIST>', `for raw data, any of ${GNSS_SYSTEMS.join(',')} (default: all)`, parseSystems],
    ['--vertical-speed-sigma <MPS|none>', 'the vertical speed that the raw solver expects', sigma],
  ]);
}

/** `options` are those stored with a recording, with the flags laid over them. */
export async function readInputs(
  paths: string[],
  flags: InputFlags,
): Promise<{ inputs: OpenedInput[]; options: DriveChoices }> {
  const { files, options } = await filesFromFlags(paths, flags);
  const inputs = await openInputs(files, options);
  const { receiver, compass, compassOffset, weekRollovers, systems, verticalSpeedSigma: verticalSpeedSigmaMps } = flags;
  const compassOffsetS = compassOffset === 'auto' ? 0 : compassOffset;
  const chosen = { receiver, compass, compassOffsetS, weekRollovers, systems, verticalSpeedSigmaMps };
  const stored = flags.storedSettings !== false && inputs.find(({ recording }) => recording)?.recording?.choices;
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
  return { inputs, options: { ...stored, ...Object.fromEntries(given) } };
}

/** The files with the options for all of them. A file has a mapping of its own only if `--map` names it. */
export async function filesFromFlags(
  paths: string[],
  flags: InputFlags,
): Promise<{ files: FileToOpen[]; options: OpenOptions }> {
  const { map, mapping, dateOrder, utcOffset, headingReference, encoding, recording, headingField } = flags;
  const options = { encoding, recording, headingField: headingField && headingField - 1 };
  if ([map, mapping, dateOrder, utcOffset, headingReference].every((flag) => flag === undefined)) {
    return { files: paths.map((path) => ({ path })), options };
  }
  const { shared, files } = (await import('./mapping-option.ts')).mappingsFromFlags(paths, flags);
  return { files, options: { ...options, mapping: shared } };
}

/** With a method, only the tracks that it needs are built. */
export async function readDrive(
  paths: string[],
  flags: InputFlags,
  method?: Method,
): Promise<{ inputs: OpenedInput[]; drive: Drive; options: DriveChoices }> {
  smoothOnTwoCores();
  const { inputs, options } = await readInputs(paths, flags);
  const build = (): Drive => {
    const drive = withProgress('Reading', (onProgress) => buildDrive(inputs, { ...options, method, onProgress }));
    holdWarnings([...drive.warnings, ...skippedNotes(drive.tally)]);
    return drive;
  };
  if (flags.compassOffset !== 'auto') return { inputs, drive: build(), options };
  const { estimateCompassOffset } = await import('../../shared/output/answer/compass-offset.ts');
  let drive = build();
  let sigmaS = Number.NaN;
  // The first shift may bring the compass onto the logger's clock, which differs a little from the receiver's.
  for (let before: Alignment | undefined, round = 0; round < 2 && drive.alignment !== before; round++) {
    const estimate = estimateCompassOffset(drive);
    if (!estimate.found) throw new UserError(`The compass offset cannot be estimated. ${estimate.reason}`);
    options.compassOffsetS = (options.compassOffsetS ?? 0) + estimate.offsetS;
    [before, sigmaS] = [drive.alignment, estimate.sigmaS];
    drive = build();
  }
  drive.warnings.push(
    `The compass offset was estimated from the turns as ${options.compassOffsetS?.toFixed(2)} ± ${sigmaS.toFixed(2)} s. It includes any lag of the devices.`,
  );
  return { inputs, drive, options };
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function recordingNumber(text: string): number | 'all' {
  return text.toLowerCase() === 'all' ? 'all' : wholeNumber(1, 1e6)(text);
}

function parseSystems(text: string): GnssSystem[] {
  const letters = [...text.toUpperCase().replace(/[\s,]/g, '')];
  const systems = GNSS_SYSTEMS.filter((system) => letters.includes(system));
  if (systems.length > 0 && systems.length === new Set(letters).size) return systems;
  throw new InvalidArgumentError(
    'Give any of G (GPS), E (Galileo), C (BeiDou), R (GLONASS) and J (QZSS), such as G,E.',
  );
}
