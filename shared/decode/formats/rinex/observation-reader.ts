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
export function observationReader(sink: RecordSink, version: number, system: string): LineReader {
  const facts = new ObservationHeader(version, system);
  let epoch: ObservationEpoch | undefined;
  let [flag, announced, records] = [0, 0, 0];
  let listed: (string | undefined)[] = [];
  let wrapped: string[] = [];

  function body(line: string): void {
    const start = (version < 3 ? EPOCH_LINE_2 : EPOCH_LINE_3).exec(line);
    if (start) begin(line, start);
    else if (flag > POWER_FAILURE_FLAG) facts.read(line);
    else if (!epoch || line[0] === '>') reject(line);
    else if (version < 3) readWrapped(line, epoch);
    else if (!line.trim()) return;
    else if (++records > MOST_RECORDS) reject(line);
    else if (sink.wants.observations) readFields(satelliteIn(line.slice(0, 3), '?'), line.slice(3), epoch);
  }

  function finish(): void {
    if (!epoch) return;
    if (records < announced) sink.skipped(DAMAGED_RECORD, 0);
    if (flag === POWER_FAILURE_FLAG) for (const observation of epoch.observations) observation.lostLock = true;
    sink.read('RINEX observations');
    sink.observations(epoch);
    epoch = undefined;
  }

  function begin(line: string, [, date, flagDigit, count]: string[]): void {
    finish();
    [flag, announced, records, listed, wrapped] = [Number(flagDigit), Number(count), 0, [], []];
    const time = calendarTime(date, facts.timeSystem);
    if (flag > POWER_FAILURE_FLAG) sink.ignored(flag === CYCLE_SLIP_FLAG ? 'RINEX cycle slips' : 'RINEX event');
    else if (time) epoch = { time, hostS: Number.NaN, observations: [] };
    else reject(line);
    if (version < 3) readList(line);
  }

  /** What follows a damaged epoch line must not join the epoch before it. */
  function reject(line: string): void {
    finish();
    if (line.trim()) sink.skipped(DAMAGED_RECORD, line.length);
  }

  function readList(line: string): void {
    for (let i = LIST_START; i < LIST_END && listed.length < announced; i += 3)
      listed.push(satelliteIn(line.slice(i, i + 3), 'G'));
  }

  function readWrapped(line: string, open: ObservationEpoch): void {
    if (listed.length < announced) readList(line);
    else if (records === announced) reject(line);
    else if (wrapped.push(line.slice(0, LINE_WIDTH).padEnd(LINE_WIDTH)) * FIELDS_PER_LINE >= facts.sharedTypeCount()) {
      if (sink.wants.observations) readFields(listed[records], wrapped.join(''), open);
      records++;
      wrapped = [];
    }
  }

  function readFields(satellite: string | undefined, fields: string, { observations }: ObservationEpoch): void {
    if (satellite) readObservations(facts, satellite, fields, observations);
    else sink.skipped(DAMAGED_RECORD, fields.length);
  }

  return { header: (line) => facts.read(line), body, finish };
}
