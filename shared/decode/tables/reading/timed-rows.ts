import { median } from '../../../math/statistics/samples.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { isBlank, parseCoordinate } from '../layout/cells.ts';
import type { TableRow } from '../layout/rows.ts';
import { isSummary, type Survey, spread } from '../layout/survey.ts';
import { FIELD } from '../mapping/quantities.ts';
import { CLOCKS, clockReader } from './clock.ts';
import { hasFixColumns } from './fix.ts';
import type { SharedTimes, TablePlan } from './table-plan.ts';

/** Every time zone is a whole number of these from UTC. */
export const ZONE_STEP_S = 900;
const NOTABLE_UNTIMED_SHARE = 0.02;

export interface TimedRow {
  cells: string[];
  /** Of the row's fix. */
  timeS: number;
  /** The logger's clock if the table has one beside the fix's, and else `timeS`. */
  hostS: number;
  /** The compass's own time, if it has one. */
  compassUtcS: number;
}

type Counter = Pick<RecordSink, 'skipped' | 'warn'>;

/** The whole rows with their times. Those without are counted. */
export function* timedRows(plan: TablePlan, rows: Iterable<TableRow>, sink: Counter): Generator<TimedRow> {
  const asWritten = rowsAsTimed(plan, rows, sink);
  if (!plan.sharedTimes) return yield* asWritten;
  for (const row of spreadTimes(asWritten, plan.sharedTimes)) {
    if (!plan.mapped.has('loggerTime')) row.hostS = row.timeS;
    yield row;
  }
}

function* rowsAsTimed(plan: TablePlan, rows: Iterable<TableRow>, sink: Counter): Generator<TimedRow> {
  const { mapped, survey, mapping, name } = plan;
  const [time, logger, compass] = CLOCKS.map((clock) => clockReader(clock, plan, mapping));
  const timed = mapped.has('time') || mapped.has('gpsTow');
  const hasLoggerClock = mapped.has('loggerTime');
  const counted = hasFixColumns(plan);
  let [rowCount, untimed, zoneS] = [0, 0, Number.NaN];
  for (const { cells, length } of wholeRows(rows, survey, sink)) {
    const loggerS = logger(cells);
    const timeS = timed ? time(cells) : hasLoggerClock ? loggerS : counted ? rowCount : Number.NaN;
    const hostS = hasLoggerClock ? loggerS : timeS;
    rowCount++;
    if (Number.isNaN(hostS) && (timed || hasLoggerClock)) {
      sink.skipped('row without a readable time', length);
      untimed++;
      continue;
    }
    const compassS = compass(cells);
    if (Number.isNaN(zoneS)) zoneS = Math.round((compassS - timeS) / ZONE_STEP_S) * ZONE_STEP_S;
    yield { cells, timeS, hostS, compassUtcS: compassS - zoneS };
  }
  if (untimed > NOTABLE_UNTIMED_SHARE * rowCount)
    sink.warn(`${name}: ${untimed} of ${rowCount} rows have no time that can be read, and were left out.`);
}

const MOST_ROWS_OF_ONE_TIME = 100_000;

/** Spreads the rows of each time evenly over the period that it begins. The first and last periods may be partial. */
export function* spreadTimes<Row extends { timeS: number }>(rows: Iterable<Row>, shared: SharedTimes): Generator<Row> {
  let group: Row[] = [];
  let previousS = Number.NaN;
  function* release(nextS: number): Generator<Row> {
    const [{ timeS }, count] = [group[0], group.length];
    const [follows, isFollowed] = [timeS - previousS, nextS - timeS].map((stepS) => stepS < 1.5 * shared.periodS);
    const paceS = shared.periodS / (follows && isFollowed ? count : Math.max(count, shared.rows));
    const startS = !follows && isFollowed ? timeS + shared.periodS - count * paceS : timeS;
    for (const [i, row] of group.entries()) yield { ...row, timeS: startS + i * paceS };
    [group, previousS] = [[], timeS];
  }
  for (const row of rows) {
    if (group.length > 0 && (row.timeS !== group[0].timeS || group.length === MOST_ROWS_OF_ONE_TIME))
      yield* release(row.timeS);
    group.push(row);
  }
  if (group.length > 0) yield* release(Number.NaN);
}

/** With fewer than this share, short rows are damage and not the writer's habit. */
const HABITUAL_SHARE = 0.2;
/** Above the nine in ten that a writer who drops trailing zeros reaches. */
const FIXED_DECIMALS_SHARE = 0.98;

/** The rows that have their columns in place. The others are counted as skipped. */
function* wholeRows(allRows: Iterable<TableRow>, survey: Survey, sink: Counter): Generator<TableRow> {
  const { layout, rows } = survey;
  const width = layout.titles.findLastIndex((title, i) => title !== '' || survey.columns[i].cells.length > 0) + 1;
  const shortIsUsual = rows.filter((cells) => cells.length < width).length > Math.max(1, rows.length * HABITUAL_SHARE);
  for (const row of allRows) {
    const { cells, length, ended } = row;
    if (!ended && (cells.length < width || isCutShort(cells, survey))) sink.skipped('cut-off last row', length);
    else if (cells.length === 0) sink.skipped('overlong row or stray quote', length);
    else if (cells.length < width ? !shortIsUsual : !cells.slice(layout.names.length).every(isBlank)) {
      sink.skipped('wrong number of cells', length);
    } else if (isSummary(cells)) sink.skipped('summary row', length);
    else yield row;
  }
}

/** A last line with no line end is whole unless its last number has fewer decimals than all the others have. */
function isCutShort(cells: string[], survey: Survey): boolean {
  const decimals = (cell: string): number => /[.,](\d*)\s*$/.exec(cell)?.[1].length ?? 0;
  const others = spread(survey.columns[cells.length - 1]?.cells.slice(0, -1) ?? []).map(decimals);
  const last = cells[cells.length - 1];
  const usual = median(others);
  const fixed =
    others.length > 2 && others.filter((count) => count === usual).length > others.length * FIXED_DECIMALS_SHARE;
  return fixed && last !== '' && decimals(last) < usual;
}

const MOTION_CHECKED = ['latitude', 'longitude', 'speed', 'course', 'velocityEast', 'velocityNorth'] as const;
const NUMBERS_CHECKED = [...MOTION_CHECKED, 'heading', ...FIELD] as const;

/** The checker blanks a row's placeholders, and counts them and the cells that are no numbers. */
export function cellChecker({ mapped, survey, name }: TablePlan, sink: Counter): (cells: string[]) => void {
  const withPlaceholders = [...mapped.values()].flatMap(({ column }) => (column.placeholders.size > 0 ? column : []));
  const numeric = NUMBERS_CHECKED.flatMap((quantity) => mapped.get(quantity)?.column ?? []);
  return (cells) => {
    for (const column of withPlaceholders) {
      const cell = cells[column.index];
      if (!column.placeholders.has(cell)) continue;
      cells[column.index] = '';
      sink.skipped('placeholder value', cell.length);
      sink.warn(`${name}: ${cell.trim()} in column "${column.name}" is taken to mean no value.`);
    }
    for (const column of numeric) {
      const cell = cells[column.index];
      if (!cell || !Number.isNaN(parseCoordinate(cell, survey.decimalComma)) || isBlank(cell)) continue;
      sink.skipped('cell that is not a number', cell.length);
      sink.warn(`${name}: column "${column.name}" has cells that are not numbers. They are left out.`);
    }
  };
}
