import { firstIndexFrom } from '../../../math/series/sampling.ts';
import type { ReadingValues } from '../../../model/readings.ts';
import type { DeviceIdentity } from '../../../model/sink.ts';

/** More than wait for a course at any receiver's rate. */
const MOST_ROWS_KEPT = 64;

export type Stamped<Value extends string> = Record<'stampS' | Value, number>;

/** What one device has sent, by the logger's stamps. */
export class BusDevice {
  readonly name: string;
  positions: Stamped<'latDeg' | 'lonDeg'>[] = [];
  motions: (Stamped<'speedMps' | 'courseDeg'> & { isMagnetic?: boolean })[] = [];
  solutions: Stamped<'latDeg' | 'lonDeg' | 'heightM' | 'quality' | 'satellites' | 'hdop'>[] = [];
  headings: Stamped<'headingDeg' | 'reference'>[] = [];
  turns: Stamped<'rateDegps'>[] = [];
  times: Stamped<'utcS'>[] = [];
  readings: { stampS: number; values: ReadingValues }[] = [];
  variationDeg = Number.NaN;
  statesNorth = false;
  identity: Omit<DeviceIdentity, 'name'> | undefined;
  /** Of the latest fix that the sink has had. */
  handedS = Number.NEGATIVE_INFINITY;

  constructor(name: string) {
    this.name = name;
  }

  /** Keeps only what later fixes are made from: the rows since the last one, and the row before them. */
  dropHandedRows(): void {
    for (const rows of [this.positions, this.motions, this.solutions]) {
      const stampsS = rows.map(({ stampS }) => stampS);
      rows.splice(0, Math.max(firstIndexFrom(stampsS, this.handedS) - 1, rows.length - MOST_ROWS_KEPT));
    }
    for (const rows of [this.headings, this.turns, this.times, this.readings]) rows.length = 0;
  }
}
