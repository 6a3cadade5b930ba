import type { Observation, ObservationEpoch } from '../../../gnss/observation.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { calendarTime, DAMAGED_RECORD, decimalAt, digitAt, type LineReader, satelliteIn } from './fields.ts';
import { ObservationHeader, type RecordLayout, type SignalFields } from './observation-header.ts';

/** A field is a value, a loss-of-lock digit and a strength digit. */
const VALUE_WIDTH = 14;
const FIELD_WIDTH = 16;
const LOST_LOCK_BIT = 1;
const HALF_CYCLE_BIT = 2;
const DBHZ_PER_STRENGTH_DIGIT = 6;

/** Adds one satellite's signals to the list. `fields` starts at its first value. */
function readObservations(header: ObservationHeader, satellite: string, fields: string, list: Observation[]): void {
  const layout = header.layout(satellite[0]);
  if (!layout) return;
  for (const signal of layout.signals) {
    const pseudorangeM = valueIn(fields, signal.code, layout) || valueIn(fields, signal.otherCode, layout);
    const phaseCycles = valueIn(fields, signal.phase, layout);
    const dopplerHz = valueIn(fields, signal.doppler, layout);
    if (!(pseudorangeM || phaseCycles || dopplerHz)) continue;
    const flags = signal.phase < 0 ? 0 : digitAt(fields, signal.phase * FIELD_WIDTH + VALUE_WIDTH);
    list.push({
      satellite,
      signal: signal.signal,
      glonassChannel: header.glonassChannels.get(satellite) ?? Number.NaN,
      pseudorangeM,
      phaseCycles,
      dopplerHz,
      cn0DbHz: valueIn(fields, signal.strength, layout) || strengthFromDigit(fields, signal),
      lostLock: (flags & LOST_LOCK_BIT) !== 0,
      halfCycleUnresolved: (flags & HALF_CYCLE_BIT) !== 0,
    });
  }
}

/** A missing value is written as blanks or as zero. */
function valueIn(fields: string, index: number, layout: RecordLayout): number {
  if (index < 0) return Number.NaN;
  return decimalAt(fields, index * FIELD_WIDTH, VALUE_WIDTH) / layout.factors[index] || Number.NaN;
}

function strengthFromDigit(fields: string, signal: SignalFields): number {
  const digit = signal.phase < 0 ? 0 : digitAt(fields, signal.phase * FIELD_WIDTH + VALUE_WIDTH + 1);
  return digit === 0 ? Number.NaN : (digit + 0.5) * DBHZ_PER_STRENGTH_DIGIT;
}

/** An epoch line: its date, which an event may leave blank, its flag and its count of records. */
const EPOCH_LINE_2 = /^((?: [ \d]\d){5}[ \d]{3}\.[ \d]{7}| {26}) {2}([0-6])([ \d]{2}\d)/;
const EPOCH_LINE_3 = /^>(.{28}) {2}([0-6])([ \d]{2}\d)/;
const POWER_FAILURE_FLAG = 1;
const CYCLE_SLIP_FLAG = 6;

/** RINEX 2 lists the satellites on the epoch line and those after it, and wraps each record at 80 columns. */
const LIST_START = 32;
const LIST_END = 68;
const LINE_WIDTH = 80;
const FIELDS_PER_LINE = 5;
const MOST_RECORDS = 999;

/** Observation files of versions 2 to 4. Each epoch line starts afresh, so damage costs one epoch at most. */
export class ObservationReader implements LineReader {
  private readonly sink: RecordSink;
  private readonly version: number;
  private readonly facts: ObservationHeader;
  private epoch: ObservationEpoch | undefined;
  private flag = 0;
  private announced = 0;
  private records = 0;
  private listed: (string | undefined)[] = [];
  private wrapped: string[] = [];

  constructor(sink: RecordSink, version: number, system: string) {
    this.sink = sink;
    this.version = version;
    this.facts = new ObservationHeader(version, system);
  }

  header(line: string): void {
    this.facts.read(line);
  }

  body(line: string): void {
    const start = (this.version < 3 ? EPOCH_LINE_2 : EPOCH_LINE_3).exec(line);
    if (start) this.begin(line, start[1], Number(start[2]), Number(start[3]));
    else if (this.flag > POWER_FAILURE_FLAG) this.facts.read(line);
    else if (!this.epoch || line[0] === '>') this.reject(line);
    else if (this.version < 3) this.readWrapped(line, this.epoch);
    else if (line.trim()) this.readRecord(line, this.epoch);
  }

  finish(): void {
    const epoch = this.epoch;
    this.epoch = undefined;
    if (!epoch) return;
    if (this.records < this.announced) this.sink.skipped(DAMAGED_RECORD, 0);
    if (this.flag === POWER_FAILURE_FLAG) for (const observation of epoch.observations) observation.lostLock = true;
    this.sink.read('RINEX observations');
    this.sink.observations(epoch);
  }

  private begin(line: string, date: string, flag: number, count: number): void {
    this.finish();
    this.flag = flag;
    if (flag > POWER_FAILURE_FLAG) {
      this.sink.ignored(flag === CYCLE_SLIP_FLAG ? 'RINEX cycle slips' : 'RINEX event');
      return;
    }
    const time = calendarTime(date, this.facts.timeSystem);
    if (time) this.epoch = { time, hostS: Number.NaN, observations: [] };
    else this.reject(line);
    this.announced = count;
    this.records = 0;
    this.listed = [];
    this.wrapped = [];
    if (this.version < 3) this.readList(line);
  }

  /** What follows a damaged epoch line must not join the epoch before it. */
  private reject(line: string): void {
    this.finish();
    if (line.trim()) this.sink.skipped(DAMAGED_RECORD, line.length);
  }

  private readRecord(line: string, epoch: ObservationEpoch): void {
    if (++this.records > MOST_RECORDS) this.reject(line);
    else if (this.sink.wants.observations) this.readFields(satelliteIn(line.slice(0, 3), '?'), line.slice(3), epoch);
  }

  private readList(line: string): void {
    for (let i = LIST_START; i < LIST_END && this.listed.length < this.announced; i += 3) {
      this.listed.push(satelliteIn(line.slice(i, i + 3), 'G'));
    }
  }

  private readWrapped(line: string, epoch: ObservationEpoch): void {
    if (this.listed.length < this.announced) this.readList(line);
    else if (this.records === this.announced) this.reject(line);
    else if (
      this.wrapped.push(line.slice(0, LINE_WIDTH).padEnd(LINE_WIDTH)) * FIELDS_PER_LINE >=
      this.facts.sharedTypeCount()
    ) {
      if (this.sink.wants.observations) this.readFields(this.listed[this.records], this.wrapped.join(''), epoch);
      this.records++;
      this.wrapped = [];
    }
  }

  private readFields(satellite: string | undefined, fields: string, epoch: ObservationEpoch): void {
    if (satellite) readObservations(this.facts, satellite, fields, epoch.observations);
    else this.sink.skipped(DAMAGED_RECORD, fields.length);
  }
}
