import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { joinRows } from '../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS, type Compass } from '../../../shared/model/compass.ts';
import { INERTIAL_COLUMNS } from '../../../shared/model/inertial.ts';
import { TRACK_COLUMNS, type Track } from '../../../shared/model/track.ts';
import type { LiveQuestion } from './analyst/drive-so-far.ts';
import type { SensorRows } from './analyst/held-sensors.ts';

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
  return [...Map.groupBy(pieces, ({ source }) => source.name).values()].map((own) => ({
    source: own[0].source,
    samples: joinRows(
      columns,
      own.map(({ samples }) => samples),
    ),
  }));
}
