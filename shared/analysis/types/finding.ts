import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { AttitudeSummary } from '../../reference/attitude/attitude.ts';
import type { Current } from '../../reference/current.ts';
import type { Flight, FlightCompass } from './flight.ts';

export const FINDING_KINDS = [
  'too-little-data',
  'one-heading',
  'clock-offset',
  'time-step',
  'unrelated',
  'not-independent',
  'mirrored',
  'declination-twice',
  'profile-misfit',
  'mount-moved',
  'lever-arm',
  'frozen-compass',
  'deviation',
  'latency',
  'drift',
  'disturbance',
  'compass-noise',
  'gnss-noise',
  'reversing',
  'current',
  'moves-sideways',
  'leeway',
  'sea',
  'heading-gap',
  'wrong-rotation',
  'motor-interference',
  'yaw-unknown',
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** A fault spoils the result, a caution limits it, and a note changes nothing that is signed. */
export type Severity = 'fault' | 'caution' | 'note';

export interface Size {
  value: number;
  /** Both ends are NaN for a count, and where the drive gives none. */
  interval: Interval;
  unit: 'deg' | 'deg/min' | 's' | 'm' | 'm/s' | 'pairs';
}

/** Seconds since the drive's first epoch. */
export interface ElapsedSpan {
  fromS: number;
  toS: number;
}

/** A remedy that the product can carry out: a flag for the command, and a button in the window. */
export type Action = {
  /** The share of the pairs that it would leave out. */ leavesOutShare?: number;
} /** To add to whatever offset the compass's times already have. */ & (
  | { type: 'shift-compass'; offsetS: number }
  /** Fit iron, deviation and latency, and offer them as a profile. */
  | { type: 'calibrate' }
  | { type: 'drop-profile' }
  | { type: 'set-bias'; biasDeg: number }
  | { type: 'set-declination'; declinationDeg: number }
  | { type: 'set-axes'; axes: SensorAxes }
  /** `span` is the same stretch on the scale of the tracks. */
  | ({ type: 'keep-span' | 'leave-out-span'; span: TimeSpan } & ElapsedSpan)
  | { type: 'exclude-disturbed' }
  | { type: 'exclude-reversing' }
  | { type: 'set-min-speed'; speedMps: number }
  | { type: 'set-max-turn-rate'; rateDegps: number }
);

/** What a finding's words rest on, beyond its size. Each kind fills its own. */
export interface Evidence {
  /** Which device is late or wrong, where a gyro or the lag's sign shows it. */
  culprit?: 'compass' | 'receiver';
  /** What shows it. */
  witness?: 'azimuth' | 'gyro' | 'field';
  /** The one heading that was driven, or the direction that a current sets towards. */
  directionDeg?: number;
  /** How long the vehicle was driven. */
  drivenS?: number;
  declinationDeg?: number;
  /** The azimuth's own noise. */
  jitterDeg?: number;
  /** The receiver repeats its last course. */
  held?: boolean;
  /** The largest of the azimuth's glitches. */
  peakDeg?: number;
  /** The share of the pairs that it touches. */
  share?: number;
  /** The RMS difference with the cause, and without it. */
  withDeg?: number;
  withoutDeg?: number;
  /** The field's strength, and the Earth's there. */
  fieldUt?: number;
  earthFieldUt?: number;
  /** The pairs are still in the figures. */
  included?: boolean;
  /** Which way is forward is in doubt. */
  forwardUnknown?: boolean;
  /** The bias that was given, and not the one of this drive, is what does not fit. */
  givenBias?: boolean;
  /** The deviation changed, and not only the bias. */
  curveChanged?: boolean;
  /** The heading points the opposite way, and the vehicle did not change direction. */
  turnedRound?: boolean;
  /** How late each device is against the gyro. */
  behindGyroS?: { compass: number; receiver: number };
  /** What explains a clock's offset: a time scale that is `aheadS` ahead of UTC, and a time zone. */
  clocks?: { scale: 'utc' | 'gps' | 'tai'; aheadS: number; zoneS: number };
  /** The current turns, slackens or gusts during the drive. */
  unsteady?: boolean;
  /** What a three-axis fit found. */
  threeAxis?: Pick<Flight, 'autopilot' | 'load'> &
    Pick<FlightCompass, 'source' | 'rotation' | 'fitted' | 'motorMg' | 'motorDeg' | 'offsetMg'>;
  /** Why there is no attitude, and whether the vehicle flies. */
  attitude?: AttitudeSummary;
  flies?: boolean;
  /** The stretches, where there are several. */
  spans?: ElapsedSpan[];
}

/** One cause that a drive shows, as data. `fromS` and `toS` are there when it is local. */
export interface Cause extends Partial<ElapsedSpan> {
  kind: FindingKind;
  severity: Severity;
  size: Size | null;
  /** Its part of the RMS difference: the parts add in squares. NaN for a cause that is no part of it. */
  partDeg: number;
  /** The causes that would explain this drive as well. */
  alternatives: FindingKind[];
  actions: Action[];
  evidence: Evidence;
  /** For `current`: how the water moves. */
  current?: Current;
}

export interface Finding extends Cause {
  /** A few words, such as "The compass is late". */
  title: string;
  /** What to do, in a few words, such as "Fix the sensor firmly and drive again". */
  todo: string;
  message: string;
  remedy: string;
}
