import type { GnssSystem } from '../gnss/observation.ts';
import type { TimeSpan } from '../math/series/sampling.ts';
import type { Table } from '../math/series/table.ts';
import { aboutInputs } from '../text/about-inputs.ts';
import { UserError } from '../text/user-error.ts';
import type { Alignment } from './alignment.ts';
import type { Compass, OtherCompass } from './compass.ts';
import type { Inertial } from './inertial.ts';
import type { PlatformKind } from './platform.ts';
import type { Readings } from './readings.ts';
import type { DeviceIdentity, Fix, RecordSink } from './sink.ts';
import { damageWarning, skippedNotes, type Tally } from './tally.ts';
import type { Method, Track } from './track.ts';

export type { Alignment };

export interface Marker {
  timeS: number;
  note: string;
  /** Of a recording's marker, by which it can be edited. */
  id?: number;
}

/** A jump of the receiver's clock, as when it learns the leap seconds. */
export interface TimeStep {
  /** Of the first epoch after it. */
  timeS: number;
  /** Negative if the time went back. */
  stepS: number;
  /** Whether the epochs on both sides are now on one scale. Otherwise they were only put in order. */
  followed: boolean;
}

/** How well the sky was received at each epoch. `cn0DbHz` is the mean over the tracked satellites. */
export type Reception = Table<'timeS' | 'hdop' | 'cn0DbHz'>;

/** Everything decoded from a set of inputs. Plain data, so that it can cross threads and be cached. */
export interface Drive {
  /** Names of the inputs. */
  inputs: string[];
  simulated: boolean;
  /** Whether times are UTC as Unix seconds. Otherwise only their differences mean anything. */
  dated: boolean;
  /** The receiver that was chosen, or null. */
  receiver: string | null;
  /** Use `chooseTrack`, which explains what is missing. `position` is here only when it is the best there is. */
  tracks: Partial<Record<Method, Track>>;
  /** Why a method has no track, as a sentence with its remedy. */
  unavailable: Partial<Record<Method, string>>;
  compass: Compass | null;
  alignment: Alignment;
  /** See `allCompasses` and `withCompass`. */
  otherCompasses?: OtherCompass[];
  /** The compass's own first, then those with a gyro, then by their number of samples. */
  inertial?: Inertial[];
  readings?: Readings;
  /** What the log itself says or shows of its vehicle. */
  platform?: PlatformKind;
  /** Those that an autopilot flew with. */
  parameters?: Record<string, number>;
  reception?: Reception;
  timeSteps?: TimeStep[];
  devices?: DeviceIdentity[];
  /** The names of all devices found, the chosen ones included. */
  sources: { receivers: string[]; compasses: string[] };
  /** The magnetic variation that the log states, positive east, or NaN. */
  variationDeg: number;
  markers: Marker[];
  tally: Tally;
  warnings: string[];
}

/** Names the inputs, and counts what was skipped in them. Where much is damaged, a further file is not the remedy. */
export function refusal({ inputs, tally }: Pick<Drive, 'inputs' | 'tally'>, sentence: string): UserError {
  const cause = damageWarning(tally) ? sentence.replace(/ Add (the|a) .*/, '') : sentence;
  return new UserError(aboutInputs(inputs, [cause, ...skippedNotes(tally)].join(' ')));
}

export function lacksCompassTimes({ alignment, compass }: Drive): boolean {
  return alignment === 'none' && Boolean(compass?.samples.timeS.every((timeS, i) => timeS === i));
}

/** Every heading source, the chosen one first. */
export function allCompasses({ compass, otherCompasses = [] }: Drive): Compass[] {
  return compass ? [compass, ...otherCompasses] : otherCompasses;
}

/** The same drive with another of its heading sources as the compass. Nothing is copied. */
export function withCompass(drive: Drive, name: string): Drive {
  const { compass, alignment, variationDeg, otherCompasses = [], inertial } = drive;
  const chosen = otherCompasses.find(({ source }) => source.name === name);
  if (!chosen || !compass) return drive;
  return {
    ...drive,
    compass: { source: chosen.source, samples: chosen.samples, breaksS: chosen.breaksS },
    alignment: chosen.alignment,
    variationDeg: chosen.variationDeg,
    otherCompasses: [{ ...compass, alignment, variationDeg }, ...otherCompasses.filter((other) => other !== chosen)],
    inertial: inertial?.toSorted((a, b) => Number(b.source.name === name) - Number(a.source.name === name)),
  };
}

/** A file, a recording or bytes in memory. It can be read more than once, so raw data need not be held in memory. */
export interface Input {
  name: string;
  /** Decodes everything into the sink. `onProgress` gets the share done, and may throw to cancel. */
  read(sink: RecordSink, onProgress?: (share: number) => void): void;
  /** Timed by the logger's clock, as `Fix.hostS` is, unless they are `onDriveClock` already. */
  markers?: { hostS: number; note: string; id?: number; onDriveClock?: boolean }[];
  /** When a port was away, or the logger `stalled` while its ports went on, by the same clock. Reading may add to them. */
  gaps?: (TimeSpan & { stalled?: boolean })[];
  /** The sources that a recording has kept as chosen. */
  recording?: { choices: Pick<DriveOptions, 'receiver' | 'compass'> };
}

/** The choices that change what is decoded. All others apply afterwards, to a `Drive`. */
export interface DriveOptions {
  /** One of `Drive.sources`. By default, the one with the most samples. */
  receiver?: string;
  compass?: string;
  /** Added to the compass's times. */
  compassOffsetS?: number;
  /** Adds this many times 1024 weeks to the dates of a receiver that missed a week rollover. */
  weekRollovers?: number;
  systems?: GnssSystem[];
  /** The one-sigma vertical speed that the raw solver assumes. Infinity assumes nothing. */
  verticalSpeedSigmaMps?: number;
  /** Builds only the tracks that this method needs. By default, all. */
  method?: Method;
  /** Also builds `tracks.smooth`, which a copy of the drive cannot do later. */
  smooth?: boolean;
  onProgress?: (share: number) => void;
  /** Sees each fix as it is decoded, before any check. The object may be reused. */
  onFix?: (fix: Fix) => void;
}
