import type { Table } from '../math/series/table.ts';
import type { Alignment } from './alignment.ts';
import type { CompassSource } from './sink.ts';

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

/** A heading source that was not chosen, with what the drive would say of it if it were. */
export interface OtherCompass extends Compass {
  alignment: Alignment;
  variationDeg: number;
}
