import type { GnssSystem } from '../gnss/observation.ts';
import type { TimeSpan } from '../series/sampling.ts';
import type { Compass } from './compass.ts';
import type { RecordSink } from './sink.ts';
import type { Tally } from './tally.ts';
import type { Method, Track, TrackMethod } from './track.ts';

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
