import type { Compass, CompassTable } from '../../model/compass.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { CompassSource, SkySatellite } from '../../model/sink.ts';
import type { LiveMethod, Track, TrackMethod } from '../../model/track.ts';

/**
 * What was decoded since the previous update. Live times are on the logger's clock, which never jumps:
 * GNSS epochs are placed on it by their earliest arrivals.
 */
export interface LiveUpdate {
  /** New rows by every method that has any. `best` holds those chosen from all sources, and `filter`, once there is raw data, those for `AzimuthFilter`. */
  tracks: Partial<Record<LiveMethod, Track>>;
  /** The source of the latest row of `best`, which is `best` itself for a raw solution, or null before the first velocity. */
  bestMethod: TrackMethod | null;
  /** Why a method gives nothing at present, such as "waiting for ephemeris: 3 of 4 satellites". */
  waiting: Partial<Record<LiveMethod, string>>;
  compassSamples: CompassTable;
  compassSource: CompassSource | null;
  /** The new samples of every other heading source that has any. */
  otherCompasses?: Compass[];
  inertial?: Pick<Inertial, 'source' | 'samples'>[];
  /** The receiver's latest state, also when it has no fix. `utcS` is NaN until it gives a date. */
  fix: { quality: number; satellites: number; hdop: number; utcS: number } | null;
  /** Null when it has not changed. */
  sky: SkySatellite[] | null;
  /** The magnetic variation that the devices state, or NaN. */
  variationDeg: number;
  /** By how many times 1024 weeks the receiver's date is behind the logger's, after any correction. */
  missedWeekRollovers: number;
  simulated: boolean;
  /** All so far. */
  warnings: string[];
}
