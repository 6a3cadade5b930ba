/** Times that were cut to whole seconds or minutes, so that several rows have each. */
export interface SharedTimes {
  periodS: number;
  /** How many rows a whole period has. */
  rows: number;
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
