import type { GnssSystem } from '../gnss/observation.ts';
import type { TimeSpan } from '../series/sampling.ts';
import type { Row, Table } from '../series/table.ts';
import type { CompassSource, RecordSink } from './sink.ts';
import type { Tally } from './tally.ts';

/** The velocity methods that need no filter. `best` holds raw solutions, and exists only where there are some. */
export const TRACK_METHODS = ['receiver', 'doppler', 'carrier', 'position', 'best'] as const;
export type TrackMethod = (typeof TRACK_METHODS)[number];

export const METHODS = [...TRACK_METHODS, 'filter'] as const;
export type Method = (typeof METHODS)[number];

/** What produced one row of a track. The `method` column holds an index into this list. */
export const ROW_METHODS = ['receiver', 'doppler', 'carrier', 'position', 'combined', 'filter'] as const;

export const TRACK_COLUMNS = [
  /** The instant that the velocity belongs to. Strictly rising. */
  'timeS',
  'latDeg',
  'lonDeg',
  'heightM',
  'veMps',
  'vnMps',
  'vuMps',
  /** Horizontal. Known without the components when a receiver gives no course. */
  'speedMps',
  /** NaN at a standstill. */
  'azimuthDeg',
  /** NaN where the source states no uncertainty. */
  'sigmaAzimuthDeg',
  'varianceEastM2ps2',
  'varianceNorthM2ps2',
  'covarianceEastNorthM2ps2',
  'sigmaPositionM',
  /** One of `FIX_QUALITY`. */
  'quality',
  'satellites',
  'method',
] as const;
export type TrackColumn = (typeof TRACK_COLUMNS)[number];
export type TrackRow = Row<TrackColumn>;

/** Position, velocity and azimuth over time, by one method. */
export type Track = Table<TrackColumn>;

/** See `CompassSample`. Times never fall, and are on the same scale as the tracks. */
export const COMPASS_COLUMNS = [
  'timeS',
  'headingDeg',
  'fieldX',
  'fieldY',
  'fieldZ',
  'downX',
  'downY',
  'downZ',
] as const;
export type CompassColumn = (typeof COMPASS_COLUMNS)[number];
export type CompassTable = Table<CompassColumn>;

export interface Compass {
  source: CompassSource;
  samples: CompassTable;
  /** The time of the first sample after each logged loss of the port, however short. Nothing is interpolated up to it. */
  breaksS?: number[];
}

/** How compass samples were put on the GNSS time scale. */
export type Alignment =
  /** Both have the logger's times, mapped to GNSS time from the earliest arrivals. */
  | 'arrival-times'
  /** A plain log: the last heading before an epoch has that epoch's time. */
  | 'line-order'
  /** The compass has UTC stamps of its own, which are taken at their word. */
  | 'utc-stamps'
  /** There is no GNSS, and the compass keeps the logger's times. */
  | 'compass-clock'
  /** No common clock: the compass's times must not be paired with a track. Without any clock they count samples. */
  | 'none';

export interface Marker {
  timeS: number;
  note: string;
}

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
  tracks: Partial<Record<TrackMethod, Track>>;
  /** Why a method has no track, as a sentence with its remedy. */
  unavailable: Partial<Record<TrackMethod, string>>;
  compass: Compass | null;
  alignment: Alignment;
  /** The names of all devices found, the chosen ones included. */
  sources: { receivers: string[]; compasses: string[] };
  /** The magnetic variation that the log states, positive east, or NaN. */
  variationDeg: number;
  markers: Marker[];
  tally: Tally;
  warnings: string[];
}

export function lacksCompassTimes({ alignment, compass }: Drive): boolean {
  return alignment === 'none' && Boolean(compass?.samples.timeS.every((timeS, i) => timeS === i));
}

/** A file, a recording or bytes in memory. It can be read more than once, so raw data need not be held in memory. */
export interface Input {
  name: string;
  /** Decodes everything into the sink. `onProgress` gets the share done, and may throw to cancel. */
  read(sink: RecordSink, onProgress?: (share: number) => void): void;
  /** Timed by the logger's clock, as `Fix.hostS` is. */
  markers?: { hostS: number; note: string }[];
  /** When a port was away, by the same clock. */
  gaps?: TimeSpan[];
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
  onProgress?: (share: number) => void;
}
