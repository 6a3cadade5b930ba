import type { Table } from '../../math/series/table.ts';
import { COMPASS_COLUMNS } from '../../model/compass.ts';
import type { Input } from '../../model/drive.ts';
import { INERTIAL_COLUMNS } from '../../model/inertial.ts';
import type { Reading } from '../../model/readings.ts';
import type { CompassSource, InertialSource } from '../../model/sink.ts';
import { TRACK_COLUMNS } from '../../model/track.ts';

/** `order` counts the sensors' samples before a row, and so places it in a log that has no arrival times. */
const ARRIVAL_COLUMNS = ['hostS', 'order'] as const;
export const CLOCK_COLUMNS = ['timeS', ...ARRIVAL_COLUMNS] as const;
/** `courseDeg` is as it was stated, also at a standstill. */
export const FIX_COLUMNS = [...TRACK_COLUMNS, ...ARRIVAL_COLUMNS, 'courseDeg', 'hdop', 'cn0DbHz'] as const;
export const SAMPLE_COLUMNS = [...COMPASS_COLUMNS, ...ARRIVAL_COLUMNS] as const;
export const INERTIAL_SAMPLE_COLUMNS = [...INERTIAL_COLUMNS, ...ARRIVAL_COLUMNS] as const;
export const READING_COLUMNS = [...CLOCK_COLUMNS, 'value'] as const;

export type FixColumn = (typeof FIX_COLUMNS)[number];
export type FixRows = Table<FixColumn>;

/** When each epoch was, and when it arrived. */
export type ClockTable = Table<(typeof CLOCK_COLUMNS)[number]>;

/** What one source sent within one input, in order of arrival. */
export interface Part<Column extends string> {
  name: string;
  input: Input;
  rows: Table<Column>;
  /** See `VehicleFacts.id`. */
  vehicle?: string;
}

export interface ReceiverPart extends Part<FixColumn> {
  variationDeg: number;
  /** The first row whose time has a date, or −1. */
  firstDated: number;
  /** See `Fix`. */
  secondary: boolean;
  settled: boolean;
}

/** Its `timeS` is the device's own, and is unknown for most devices. */
export type SensorPart = Part<(typeof CLOCK_COLUMNS)[number]>;

export interface CompassPart extends Part<(typeof SAMPLE_COLUMNS)[number]> {
  source: CompassSource;
  variationDeg: number;
}

export interface InertialPart extends Part<(typeof INERTIAL_SAMPLE_COLUMNS)[number]> {
  source: InertialSource;
}

export interface ReadingPart extends Part<(typeof READING_COLUMNS)[number]> {
  reading: Reading;
}
