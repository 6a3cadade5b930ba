import type { TimeSpan } from '../../math/series/sampling.ts';
import { joinRows, pickRows, type Table } from '../../math/series/table.ts';
import type { Input } from '../../model/drive.ts';
import { CLOCK_COLUMNS, type ClockTable, type ReceiverPart } from '../parts/parts.ts';
import type { Clocks } from './align-compass.ts';

/** Each input is timed by the chosen receiver's epochs in it, or else by its raw epochs. */
export function inputClocks(parts: ReceiverPart[], rawClocks: Map<Input, ClockTable>): Clocks {
  const epochs = new Map(rawClocks);
  for (const [input, own] of Map.groupBy(parts, (part) => part.input))
    epochs.set(
      input,
      joinRows(
        CLOCK_COLUMNS,
        own.map(({ rows }) => rows),
      ),
    );
  return new Map(
    [...epochs].map(([input, clock]) => {
      const stalls = findStalls(input, clock);
      const { length, timeS, hostS, order } = withoutBacklog(clock, stalls);
      return [input, { length, timeS, hostS, order, stalls }];
    }),
  );
}

/** A backlog is handed over within this, and so are the first fresh bytes. */
const BURST_S = 0.25;
/** A shorter wait is a logger's own buffering, whose samples are spread back at their pace. */
const SHORTEST_STALL_S = 5;
const CAUGHT_UP_S = 1;
const MOST_STALLED_SHARE = 0.25;

/** From when the logger last ran until it had caught up: as a recording logged it, or as the epochs' delays show. */
export function findStalls(input: Input, clock: ClockTable | undefined): TimeSpan[] {
  const logged = (input.gaps ?? []).filter(({ stalled }) => stalled);
  return [...logged, ...(clock ? stallsOfEpochs(clock) : [])].map(({ startS, endS }) => ({
    startS,
    endS: endS + BURST_S,
  }));
}

function stallsOfEpochs({ length, timeS, hostS }: ClockTable): TimeSpan[] {
  const stalls: TimeSpan[] = [];
  const delayS = (row: number): number => hostS[row] - timeS[row];
  for (let row = 1; row < length; row++) {
    const waitS = delayS(row) - delayS(row - 1);
    if (!(waitS > SHORTEST_STALL_S)) continue;
    const isLate = (each: number): boolean => delayS(each) > delayS(row - 1) + CAUGHT_UP_S;
    let end = row;
    while (isLate(end) && hostS[end] - hostS[row] < waitS / 2) end++;
    // A delay that stays is a step of one of the clocks.
    if (end === length || isLate(end)) continue;
    stalls.push({ startS: hostS[row - 1], endS: hostS[end - 1] });
    row = end;
  }
  const stalledS = stalls.reduce((sum, { startS, endS }) => sum + endS - startS, 0);
  return stalledS < MOST_STALLED_SHARE * (hostS[length - 1] - hostS[0]) ? stalls : [];
}

/** Leaves out what waited in a buffer, as its arrival says nothing of its time. A port that went on had no backlog. */
export function withoutBacklog<Column extends string>(
  rows: Table<Column | 'hostS'>,
  stalls: TimeSpan[],
): Table<Column | 'hostS'> {
  const { hostS } = rows;
  const backlogs = stalls.flatMap(({ startS, endS }) => {
    const [fromS, toS] = [0.25, 0.5].map((share) => startS + share * (endS - startS));
    return hostS.some((arrivalS) => arrivalS > fromS && arrivalS < toS) ? [] : [{ startS: fromS, endS }];
  });
  if (backlogs.length === 0) return rows;
  const kept = Uint32Array.from(hostS.keys()).filter(
    (row) => !backlogs.some(({ startS, endS }) => hostS[row] > startS && hostS[row] <= endS),
  );
  return kept.length > 0 ? pickRows(rows, kept) : rows;
}
