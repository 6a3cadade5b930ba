import { SlidingTable } from '../../../../shared/math/series/sliding-table.ts';
import type { Table } from '../../../../shared/math/series/table.ts';
import { rowsAfter, rowsFrom } from '../../../../shared/math/series/timed-rows.ts';

export interface SensorRows<Source, Column extends string> {
  source: Source;
  samples: Table<Column | 'timeS'>;
}

/** The latest samples of each of several sensors of one kind. */
export class HeldSensors<Source extends { name: string }, Column extends string> {
  private readonly sensors = new Map<string, { source: Source; held: SlidingTable<Column | 'timeS'> }>();
  private readonly columns: readonly (Column | 'timeS')[];
  private readonly mostSamples: number;

  constructor(columns: readonly (Column | 'timeS')[], mostSamples: number) {
    this.columns = columns;
    this.mostSamples = mostSamples;
  }

  /** From when on no sensor has lost a sample. */
  get wholeFromS(): number {
    return Math.max(...[...this.sensors.values()].map(({ held }) => (held.isFull ? held.view().timeS[0] : -Infinity)));
  }

  /** Samples that are offered again are taken once. */
  add(pieces: SensorRows<Source, Column>[]): void {
    for (const { source, samples } of pieces) {
      const held = this.sensors.get(source.name)?.held ?? new SlidingTable(this.columns, this.mostSamples);
      held.append(rowsAfter(samples, held.last('timeS')));
      this.sensors.set(source.name, { source, held });
    }
  }

  /** Those that have any sample from then on. The rows hold only until the next `add`. */
  from(fromS: number): SensorRows<Source, Column>[] {
    return [...this.sensors.values()]
      .map(({ source, held }) => ({ source, samples: rowsFrom(held.view(), fromS) }))
      .filter(({ samples }) => samples.length > 0);
  }
}
