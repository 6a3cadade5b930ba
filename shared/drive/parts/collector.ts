import { blankTrackRow } from '../../azimuth/azimuth.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { gpsToUtcS } from '../../gnss/time.ts';
import { TableBuilder } from '../../math/series/table.ts';
import { COMPASS_COLUMNS } from '../../model/compass.ts';
import type { Input } from '../../model/drive.ts';
import { INERTIAL_COLUMNS } from '../../model/inertial.ts';
import type { PlatformKind } from '../../model/platform.ts';
import type { Reading, ReadingValues } from '../../model/readings.ts';
import {
  type CompassSample,
  type Fix,
  hasFix,
  type InertialSample,
  isNowhere,
  NOWHERE,
  type RecordSink,
  type VehicleFacts,
} from '../../model/sink.ts';
import { TRACK_COLUMNS } from '../../model/track.ts';
import { oneLine } from '../../text/markup.ts';
import { RawSurvey } from '../raw/survey.ts';
import { listCompassSample, listInertialSample, listTrackRow } from '../tracks/listed-rows.ts';
import { writeReceiverRow } from '../tracks/receiver-row.ts';
import {
  CLOCK_COLUMNS,
  type ClockTable,
  type CompassPart,
  FIX_COLUMNS,
  INERTIAL_SAMPLE_COLUMNS,
  type InertialPart,
  type Part,
  READING_COLUMNS,
  type ReadingPart,
  type ReceiverPart,
  SAMPLE_COLUMNS,
} from './parts.ts';

type ColumnOf<Kind extends Part<never>> = Exclude<keyof Kind['rows'], 'length'> & string;
type Growing<Kind extends Part<never>> = Omit<Kind, 'rows' | 'input'> & { rows: TableBuilder<ColumnOf<Kind>> };

/** The first pass over the inputs: keeps everything but the raw measurements, which are only timed. */
export class Collector extends RawSurvey {
  override wants: RecordSink['wants'] = { fixes: true, sky: false, observations: false, inertial: true };
  readonly receivers: ReceiverPart[] = [];
  readonly compasses: CompassPart[] = [];
  readonly inertials: InertialPart[] = [];
  readonly readingParts: ReadingPart[] = [];
  readonly rawClocks = new Map<Input, ClockTable>();
  /** By the vehicle's id. */
  readonly platforms = new Map<string | undefined, PlatformKind>();
  epochsWithoutFix = 0;
  onFix: ((fix: Fix) => void) | undefined;
  /** The vehicle of each source in the input at hand. */
  private readonly carriers = new Map<string, string | undefined>();
  private readonly fixes = new Map<string, Growing<ReceiverPart>>();
  private readonly samples = new Map<string, Growing<CompassPart>>();
  private readonly inertialSamples = new Map<string, Growing<InertialPart>>();
  private readonly readingSamples = new Map<string, Growing<ReadingPart>>();
  private rawClock = new TableBuilder(CLOCK_COLUMNS);
  private readonly fixRow = blankTrackRow();
  private readonly values = new Float64Array(FIX_COLUMNS.length);

  override collect(input: Input, onProgress?: (share: number) => void): void {
    super.collect(input, onProgress);
    this.receivers.push(...this.takeParts(this.fixes, input));
    this.compasses.push(...this.takeParts(this.samples, input));
    this.inertials.push(...this.takeParts(this.inertialSamples, input));
    this.readingParts.push(...this.takeParts(this.readingSamples, input));
    this.carriers.clear();
    if (this.rawClock.length > 0) this.rawClocks.set(input, this.rawClock.toTable());
    this.rawClock = new TableBuilder(CLOCK_COLUMNS);
  }

  override fix(fix: Fix): void {
    if (!hasFix(fix) || Number.isNaN(fix.timeS)) {
      if (isNowhere(fix)) this.skipped(NOWHERE, 0);
      this.epochsWithoutFix++;
      return;
    }
    super.fix(fix);
    this.onFix?.(fix);
    let part = this.fixes.get(fix.source);
    if (!part) {
      const { source: name, secondary = false, settled = false } = fix;
      const rows = new TableBuilder(FIX_COLUMNS);
      part = { name, rows, variationDeg: Number.NaN, firstDated: -1, secondary, settled };
      this.fixes.set(name, part);
    }
    if (fix.dated && part.firstDated < 0) part.firstDated = part.rows.length;
    // A device that was never told the variation writes zero.
    if (fix.variationDeg) part.variationDeg = fix.variationDeg;
    const { values } = this;
    listTrackRow(writeReceiverRow(fix, this.fixRow), values);
    values[TRACK_COLUMNS.length] = fix.hostS;
    values[TRACK_COLUMNS.length + 1] = fix.compassSamplesBefore;
    values[TRACK_COLUMNS.length + 2] = fix.courseDeg;
    values[TRACK_COLUMNS.length + 3] = fix.hdop;
    values[TRACK_COLUMNS.length + 4] = fix.cn0DbHz;
    part.rows.pushValues(values);
  }

  override compass(sample: CompassSample): void {
    const { source } = sample;
    let part = this.samples.get(source.name);
    if (!part) {
      part = { name: source.name, source, rows: new TableBuilder(SAMPLE_COLUMNS), variationDeg: Number.NaN };
      this.samples.set(source.name, part);
    }
    if (sample.variationDeg) part.variationDeg = sample.variationDeg;
    listCompassSample(sample, this.values);
    this.values[COMPASS_COLUMNS.length] = sample.hostS;
    this.values[COMPASS_COLUMNS.length + 1] = this.compassSamples++;
    part.rows.pushValues(this.values);
  }

  override inertial(sample: InertialSample): void {
    const { source } = sample;
    let part = this.inertialSamples.get(source.name);
    if (!part) {
      part = { name: source.name, source, rows: new TableBuilder(INERTIAL_SAMPLE_COLUMNS) };
      this.inertialSamples.set(source.name, part);
    }
    listInertialSample(sample, this.values);
    this.values[INERTIAL_COLUMNS.length] = sample.hostS;
    this.values[INERTIAL_COLUMNS.length + 1] = this.compassSamples++;
    part.rows.pushValues(this.values);
  }

  override readings(name: string, hostS: number, values: ReadingValues): void {
    for (const [reading, value] of Object.entries(values) as [Reading, number][]) {
      if (!Number.isFinite(value)) continue;
      const key = `${reading} ${name}`;
      const part = this.readingSamples.get(key) ?? { name, reading, rows: new TableBuilder(READING_COLUMNS) };
      if (part.rows.length === 0) this.readingSamples.set(key, part);
      part.rows.push({ hostS, order: this.compassSamples++, value });
    }
  }

  override vehicle(facts: VehicleFacts): void {
    super.vehicle(facts);
    if (facts.platform) this.platforms.set(facts.id, facts.platform);
    for (const name of facts.sources ?? []) this.carriers.set(name, facts.id);
  }

  override observations(epoch: ObservationEpoch): void {
    super.observations(epoch);
    this.rawClock.push({ timeS: gpsToUtcS(epoch.time), hostS: epoch.hostS, order: this.compassSamples });
  }

  private takeParts<Column extends string, Rest extends { name: string }>(
    growing: Map<string, Rest & { rows: TableBuilder<Column> }>,
    input: Input,
  ): (Omit<Rest, 'rows'> & Part<Column>)[] {
    const parts = [...growing.values()];
    growing.clear();
    return parts.map((part) => ({
      ...part,
      name: oneLine(part.name),
      input,
      rows: part.rows.toTable(),
      vehicle: this.carriers.get(part.name),
    }));
  }
}
