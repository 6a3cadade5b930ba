import { blankTrackRow } from '../../azimuth/azimuth.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { gpsToUtcS } from '../../gnss/time.ts';
import { COMPASS_COLUMNS } from '../../records/compass.ts';
import type { Input } from '../../records/drive.ts';
import { type CompassSample, type CompassSource, FIX_QUALITY, type Fix } from '../../records/sink.ts';
import { TRACK_COLUMNS } from '../../records/track.ts';
import { type Table, TableBuilder } from '../../series/table.ts';
import { RawSurvey } from '../raw/survey.ts';
import { listCompassSample, listTrackRow } from '../tracks/listed-rows.ts';
import { writeReceiverRow } from '../tracks/receiver-row.ts';

/** `order` counts the compass samples before a row, and so places it in a log that has no arrival times. */
const ARRIVAL_COLUMNS = ['hostS', 'order'] as const;
const CLOCK_COLUMNS = ['timeS', ...ARRIVAL_COLUMNS] as const;
const FIX_COLUMNS = [...TRACK_COLUMNS, ...ARRIVAL_COLUMNS] as const;
const SAMPLE_COLUMNS = [...COMPASS_COLUMNS, ...ARRIVAL_COLUMNS] as const;

/** When each epoch was, and when it arrived. */
export type ClockTable = Table<(typeof CLOCK_COLUMNS)[number]>;

/** What one source sent within one input, in order of arrival. */
export interface Part<Column extends string> {
  name: string;
  input: Input;
  rows: Table<Column>;
  variationDeg: number;
}

export interface ReceiverPart extends Part<(typeof FIX_COLUMNS)[number]> {
  /** The first row whose time has a date, or −1. */
  firstDated: number;
}

export interface CompassPart extends Part<(typeof SAMPLE_COLUMNS)[number]> {
  source: CompassSource;
}

type Growing<Kind extends Part<never>, Column extends string> = Omit<Kind, 'rows' | 'input'> & {
  rows: TableBuilder<Column>;
};

/** The first pass over the inputs: keeps everything but the raw measurements, which are only timed. */
export class Collector extends RawSurvey {
  readonly receivers: ReceiverPart[] = [];
  readonly compasses: CompassPart[] = [];
  readonly rawClocks = new Map<Input, ClockTable>();
  epochsWithoutFix = 0;
  private readonly fixes = new Map<string, Growing<ReceiverPart, (typeof FIX_COLUMNS)[number]>>();
  private readonly samples = new Map<string, Growing<CompassPart, (typeof SAMPLE_COLUMNS)[number]>>();
  private rawClock = new TableBuilder(CLOCK_COLUMNS);
  private readonly fixRow = blankTrackRow();
  private readonly values = new Float64Array(FIX_COLUMNS.length);

  override collect(input: Input, onProgress?: (share: number) => void): void {
    super.collect(input, onProgress);
    for (const part of this.fixes.values()) this.receivers.push({ ...part, input, rows: part.rows.toTable() });
    for (const part of this.samples.values()) this.compasses.push({ ...part, input, rows: part.rows.toTable() });
    if (this.rawClock.length > 0) this.rawClocks.set(input, this.rawClock.toTable());
    this.fixes.clear();
    this.samples.clear();
    this.rawClock = new TableBuilder(CLOCK_COLUMNS);
  }

  override fix(fix: Fix): void {
    if (fix.quality === FIX_QUALITY.none || Number.isNaN(fix.timeS)) {
      this.epochsWithoutFix++;
      return;
    }
    super.fix(fix);
    let part = this.fixes.get(fix.source);
    if (!part) {
      part = { name: fix.source, rows: new TableBuilder(FIX_COLUMNS), variationDeg: Number.NaN, firstDated: -1 };
      this.fixes.set(fix.source, part);
    }
    if (fix.dated && part.firstDated < 0) part.firstDated = part.rows.length;
    if (!Number.isNaN(fix.variationDeg)) part.variationDeg = fix.variationDeg;
    writeReceiverRow(fix, this.fixRow);
    listTrackRow(this.fixRow, this.values);
    this.values[TRACK_COLUMNS.length] = fix.hostS;
    this.values[TRACK_COLUMNS.length + 1] = fix.compassSamplesBefore;
    part.rows.pushValues(this.values);
  }

  override compass(sample: CompassSample): void {
    const { source } = sample;
    let part = this.samples.get(source.name);
    if (!part) {
      part = { name: source.name, source, rows: new TableBuilder(SAMPLE_COLUMNS), variationDeg: Number.NaN };
      this.samples.set(source.name, part);
    }
    if (!Number.isNaN(sample.variationDeg)) part.variationDeg = sample.variationDeg;
    listCompassSample(sample, this.values);
    this.values[COMPASS_COLUMNS.length] = sample.hostS;
    this.values[COMPASS_COLUMNS.length + 1] = this.compassSamples++;
    part.rows.pushValues(this.values);
  }

  override observations(epoch: ObservationEpoch): void {
    super.observations(epoch);
    this.rawClock.push({ timeS: gpsToUtcS(epoch.time), hostS: epoch.hostS, order: this.compassSamples });
  }
}
