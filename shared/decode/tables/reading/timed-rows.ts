import type { RecordSink } from '../../../model/sink.ts';
import type { TableRow } from '../layout/rows.ts';
import { clockReaders } from './clock.ts';
import { hasFixColumns } from './fix.ts';
import { wholeRows } from './row-checks.ts';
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

/** The whole rows with their times. Those without are counted. */
export function* timedRows(
  plan: TablePlan,
  rows: Iterable<TableRow>,
  sink: Pick<RecordSink, 'skipped' | 'warn'>,
): Generator<TimedRow> {
  const { sharedTimes, mapped } = plan;
  const asWritten = rowsAsTimed(plan, rows, sink);
  if (!sharedTimes) return yield* asWritten;
  for (const row of spreadTimes(asWritten, sharedTimes)) {
    if (!mapped.has('loggerTime')) row.hostS = row.timeS;
    yield row;
  }
}

function* rowsAsTimed(
  { mapped, survey, mapping, name }: TablePlan,
  rows: Iterable<TableRow>,
  sink: Pick<RecordSink, 'skipped' | 'warn'>,
): Generator<TimedRow> {
  const clocks = clockReaders(mapped, survey, mapping);
  const timed = mapped.has('time') || mapped.has('gpsTow');
  const hasLoggerClock = mapped.has('loggerTime');
  const counted = hasFixColumns(mapped);
  let [rowCount, untimed, zoneS] = [0, 0, Number.NaN];
  for (const { cells, length } of wholeRows(rows, survey, sink)) {
    const loggerS = clocks.logger(cells);
    const timeS = timed ? clocks.time(cells) : hasLoggerClock ? loggerS : counted ? rowCount : Number.NaN;
    const hostS = hasLoggerClock ? loggerS : timeS;
    rowCount++;
    if (Number.isNaN(hostS) && (timed || hasLoggerClock)) {
      sink.skipped('row without a readable time', length);
      untimed++;
      continue;
    }
    const compassS = clocks.compass(cells);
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
