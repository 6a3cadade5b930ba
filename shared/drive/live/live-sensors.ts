import { joinRows, type Table, TableBuilder } from '../../math/series/table.ts';
import { COMPASS_COLUMNS, type CompassColumn } from '../../model/compass.ts';
import { INERTIAL_COLUMNS, type InertialColumn } from '../../model/inertial.ts';
import type { CompassSample, CompassSource, InertialSample, InertialSource } from '../../model/sink.ts';
import { spreadSharedTimes } from '../clock/arrival-clock.ts';
import { compassMerit } from '../sources/choose-compass.ts';
import { isNamed } from '../sources/devices.ts';
import { LiveChoice } from './live-choice.ts';
import type { LiveUpdate } from './live-update.ts';

/** Damaged input can invent names without end. */
const MOST_SOURCES = 32;

/** Gathers the samples of every compass and gyro as they come, timed by the logger's clock. */
export class LiveSensors {
  readonly choice: LiveChoice;
  chosenSource: CompassSource | null = null;
  private readonly heard = new Map<string, CompassSource>();
  private readonly compasses = new SamplesBySource<CompassSource, CompassColumn>(COMPASS_COLUMNS);
  private readonly inertial = new SamplesBySource<InertialSource, InertialColumn>(INERTIAL_COLUMNS);

  constructor(wanted: string | undefined) {
    this.choice = new LiveChoice('compass', wanted);
  }

  choose(wanted: string | undefined): void {
    if (wanted === this.choice.wanted) return;
    this.choice.wanted = wanted;
    const name = wanted ?? this.chosenSource?.name ?? '';
    this.chosenSource = [...this.heard.values()].find((source) => isNamed(source.name, name)) ?? null;
  }

  forget(hasLeft: (name: string) => boolean): void {
    this.choice.forget(hasLeft);
    for (const known of [this.heard, this.compasses.byName, this.inertial.byName])
      for (const name of known.keys()) if (hasLeft(name)) known.delete(name);
    if (this.chosenSource && hasLeft(this.chosenSource.name)) this.chosenSource = null;
  }

  /** Returns whether the sample is the chosen compass's. `timeS` is on the logger's clock. */
  addCompass(sample: CompassSample, timeS: number): boolean {
    const { source, hostS } = sample;
    const chosen = this.choice.accepts(source.name, compassMerit(source), hostS);
    if (chosen) this.chosenSource = source;
    if (this.heard.size < MOST_SOURCES) this.heard.set(source.name, source);
    this.compasses.rowsOf(source, chosen)?.push({ ...sample, timeS });
    return chosen;
  }

  addInertial(sample: InertialSample, timeS: number): void {
    this.inertial.rowsOf(sample.source)?.push({ ...sample, timeS });
  }

  take(): Pick<LiveUpdate, 'compassSamples' | 'compassSource' | 'otherCompasses' | 'inertial'> {
    const compasses = this.compasses.take();
    const chosen = compasses.find(({ source }) => source.name === this.chosenSource?.name);
    return {
      compassSamples: chosen?.samples ?? joinRows(COMPASS_COLUMNS, []),
      compassSource: this.chosenSource,
      otherCompasses: compasses.filter((compass) => compass !== chosen),
      inertial: this.inertial.take(),
    };
  }
}

class SamplesBySource<Source extends { name: string }, Column extends string> {
  private readonly columns: readonly (Column | 'timeS')[];
  readonly byName = new Map<string, { source: Source; rows: TableBuilder<Column | 'timeS'> }>();

  constructor(columns: readonly (Column | 'timeS')[]) {
    this.columns = columns;
  }

  rowsOf(source: Source, isChosen = false): TableBuilder<Column | 'timeS'> | undefined {
    if (!this.byName.has(source.name) && (isChosen || this.byName.size < MOST_SOURCES))
      this.byName.set(source.name, { source, rows: new TableBuilder(this.columns) });
    return this.byName.get(source.name)?.rows;
  }

  take(): { source: Source; samples: Table<Column | 'timeS'> }[] {
    const taken = [...this.byName.values()].map(({ source, rows }) => {
      const samples = rows.toTable();
      return { source, samples: { ...samples, timeS: spreadSharedTimes(samples.timeS) } };
    });
    this.byName.clear();
    return taken;
  }
}
