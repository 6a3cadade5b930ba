import { STANDSTILL_MPS } from '../azimuth/azimuth.ts';
import type { Fix, RecordSink } from '../records/sink.ts';
import { isBlank, parseCoordinate } from './layout/cells.ts';
import type { TableRow } from './layout/rows.ts';
import { wholeRows } from './layout/whole-rows.ts';
import { clockReaders, EARLIEST_DATED_S } from './reading/clock.ts';
import { compassReader, hasCompassColumns, type TiltSource } from './reading/compass.ts';
import { fixReader, hasFixColumns } from './reading/fix.ts';
import { isOwnExport, ownColumn, saysSimulated } from './reading/own-export.ts';
import { sentenceReader } from './reading/sentences.ts';
import type { TablePlan } from './reading/table-plan.ts';

/** A receiver gives a fix at least once a second. Within that, a row that repeats a moving fix is the same fix. */
const LONGEST_HOLD_S = 0.95;
const NUMBERS_CHECKED = [
  'latitude',
  'longitude',
  'speed',
  'course',
  'velocityEast',
  'velocityNorth',
  'heading',
  'fieldX',
  'fieldY',
  'fieldZ',
] as const;

export interface TableContext {
  tilt?: TiltSource;
  onMarker?(hostS: number, note: string): void;
}

export function readTable(
  plan: TablePlan,
  rows: Iterable<TableRow>,
  sink: RecordSink,
  context: TableContext = {},
): void {
  const { mapped, survey } = plan;
  const clocks = clockReaders(mapped, survey, plan.mapping);
  const timed = mapped.has('time') || mapped.has('gpsTow');
  const hasLoggerClock = mapped.has('loggerTime');
  const emitFix = hasFixColumns(mapped) ? fixEmitter(plan, sink) : undefined;
  const readCompass = hasCompassColumns(plan) ? compassReader(plan, context.tilt) : undefined;
  const sentence = mapped.get('sentence');
  const sentences =
    sentence &&
    sentenceReader(sentence.column, survey, sink, { fixes: !emitFix, compass: !readCompass, inertial: true });
  const own = isOwnExport(survey);
  const markerAt = (own && ownColumn(survey, 'marker')?.index) || -1;
  if (saysSimulated(survey)) sink.simulated();
  let rowCount = 0;
  for (const { cells, length } of wholeRows(rows, survey, sink)) {
    const loggerS = clocks.logger(cells);
    const timeS = timed ? clocks.time(cells) : hasLoggerClock ? loggerS : emitFix ? rowCount++ : Number.NaN;
    const hostS = hasLoggerClock ? loggerS : timeS;
    if (Number.isNaN(hostS) && (timed || hasLoggerClock)) {
      sink.skipped('row without a readable time', length);
      continue;
    }
    sink.read('table row');
    countUnreadableCells(plan, cells, sink);
    const sample = readCompass?.(cells, hostS);
    // In our own export an empty heading marks a gap, which must not be bridged.
    if (sample && (own || !Number.isNaN(sample.headingDeg) || !Number.isNaN(sample.fieldX))) sink.compass(sample);
    if (!Number.isNaN(timeS)) emitFix?.(cells, timeS, hostS);
    sentences?.read(cells, hostS);
    if (cells[markerAt]) context.onMarker?.(hostS, cells[markerAt].replace(/^'/, ''));
  }
  sentences?.finish();
}

function fixEmitter(plan: TablePlan, sink: RecordSink): (cells: string[], timeS: number, hostS: number) => void {
  const read = fixReader(plan.name, plan.mapped, plan.survey);
  let last: Fix | undefined;
  return (cells, timeS, hostS) => {
    const fix = read(cells);
    if (!fix) return;
    fix.timeS = timeS;
    fix.hostS = hostS;
    fix.dated = timeS > EARLIEST_DATED_S;
    fix.compassSamplesBefore = sink.compassSamples;
    if (last && (timeS === last.timeS || isHeld(fix, last))) return;
    last = fix;
    sink.fix(fix);
  };
}

/** A logger that writes faster than its receiver fills the rows between with the last fix. */
function isHeld(fix: Fix, last: Fix): boolean {
  const samePlace = fix.latDeg === last.latDeg && fix.lonDeg === last.lonDeg;
  const sameVelocity = Object.is(fix.speedMps, last.speedMps) && Object.is(fix.courseDeg, last.courseDeg);
  return (
    samePlace && sameVelocity && !(fix.speedMps < STANDSTILL_MPS) && Math.abs(fix.timeS - last.timeS) < LONGEST_HOLD_S
  );
}

function countUnreadableCells({ mapped, survey, name }: TablePlan, cells: string[], sink: RecordSink): void {
  for (const quantity of NUMBERS_CHECKED) {
    const column = mapped.get(quantity)?.column;
    const cell = column && cells[column.index];
    if (!cell || !Number.isNaN(parseCoordinate(cell, survey.decimalComma)) || isBlank(cell)) continue;
    sink.skipped('cell that is not a number', cell.length);
    sink.warn(`${name}: column "${column.name}" has cells that are not numbers. They are left out.`);
  }
}
