import type { LiveUpdate } from '../../../../shared/drive/live/live-update.ts';
import { SlidingTable } from '../../../../shared/math/series/sliding-table.ts';
import { joinRows, type Table } from '../../../../shared/math/series/table.ts';
import { rowsAfter, rowsFrom } from '../../../../shared/math/series/timed-rows.ts';
import { COMPASS_COLUMNS, type Compass } from '../../../../shared/model/compass.ts';
import { INERTIAL_COLUMNS } from '../../../../shared/model/inertial.ts';
import { TRACK_COLUMNS, type Track } from '../../../../shared/model/track.ts';
import type { LiveQuestion } from './drive-so-far.ts';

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

/** Gathers the rows of many updates, so that the analyst's thread gets one message for each question. */
export class UnsentRows {
  private readonly tracks: Track[] = [];
  private readonly compasses: Compass[] = [];
  private readonly gyros: LiveQuestion['gyros'] = [];

  get isEmpty(): boolean {
    return this.tracks.length + this.compasses.length + this.gyros.length === 0;
  }

  add(update: LiveUpdate, epochs: Track): void {
    const { compassSource: source, compassSamples: samples, otherCompasses = [], inertial = [] } = update;
    if (epochs.length > 0) this.tracks.push(epochs);
    const compasses = source ? [{ source, samples }, ...otherCompasses] : otherCompasses;
    this.compasses.push(...compasses.filter((compass) => compass.samples.length > 0));
    this.gyros.push(...inertial.filter((gyro) => gyro.samples.length > 0));
  }

  take(): Pick<LiveQuestion, 'epochs' | 'compasses' | 'gyros'> {
    return {
      epochs: joinRows(TRACK_COLUMNS, this.tracks.splice(0)),
      compasses: joinedBySource(COMPASS_COLUMNS, this.compasses.splice(0)),
      gyros: joinedBySource(INERTIAL_COLUMNS, this.gyros.splice(0)),
    };
  }
}

function joinedBySource<Source extends { name: string }, Column extends string>(
  columns: readonly (Column | 'timeS')[],
  pieces: SensorRows<Source, Column>[],
): SensorRows<Source, Column>[] {
  return [...Map.groupBy(pieces, ({ source }) => source.name).values()].map((own) => {
    const tables = own.map(({ samples }) => samples);
    return { source: own[0].source, samples: joinRows(columns, tables) };
  });
}
