import type { Table } from '../math/series/table.ts';

/** A quantity that a log holds beside the receiver, compass and gyro. Angles are in [0°, 360°), but for the roll. */
export type Reading =
  | 'waterSpeedMps'
  | 'airSpeedMps'
  /** Where the true wind comes from, from true north. */
  | 'windFromDeg'
  | 'windMps'
  /** Clockwise off the bow. */
  | 'trueWindAngleDeg'
  | 'apparentWindAngleDeg'
  | 'apparentWindMps'
  /** Positive with the starboard side down. */
  | 'rollDeg'
  /** Drawn from the battery. */
  | 'currentA'
  /** From 0 to 1. */
  | 'throttle'
  /** Each later value of a compass's parameter that an autopilot changed. `Drive.parameters` has the first. */
  | `parameter ${string}`;

/** What one message holds. NaN is unknown, as is a missing key. */
export type ReadingValues = Partial<Record<Reading, number>>;

/** Times never fall, and are on the same scale as the tracks. Every value is known. */
export type Readings = Partial<Record<Reading, Table<'timeS' | 'value'>>>;
