import type { Table } from '../math/series/table.ts';
import type { Alignment } from './alignment.ts';
import type { InertialSource } from './sink.ts';

/** See `InertialSample`. Times never fall, and are on the same scale as the tracks. */
export const INERTIAL_COLUMNS = [
  'timeS',
  'rateX',
  'rateY',
  'rateZ',
  'accelerationX',
  'accelerationY',
  'accelerationZ',
] as const;
export type InertialColumn = (typeof INERTIAL_COLUMNS)[number];
export type InertialTable = Table<InertialColumn>;

export interface Inertial {
  source: InertialSource;
  samples: InertialTable;
  alignment: Alignment;
  /** See `Compass.breaksS`. */
  breaksS: number[];
}
