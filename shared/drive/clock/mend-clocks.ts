import { placeOf } from '../../decode/units/legs.ts';
import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { DAY_S, isUnixTime } from '../../gnss/time.ts';
import { nearestRow, usualIntervalS } from '../../math/series/sampling.ts';
import { sliceRows } from '../../math/series/table.ts';
import { firstShortStep } from '../../math/series/time-order.ts';
import { median, spreadIndices } from '../../math/statistics/samples.ts';
import type { ReceiverPart, SensorPart } from '../parts/parts.ts';
import { areFilesOfOneKind, haveEqualRows, measuredColumns } from '../sources/continued-files.ts';

export const HALF_DAY_S = DAY_S / 2;
/** A logger writes its first row within this of being switched on, and pauses no longer at one o'clock. */
const LONGEST_WAIT_S = 600;
/** How long a logger was off is not known. This keeps anything from being interpolated across it. */
const ASSUMED_PAUSE_S = 30;
const LEAST_RUN_S = 5;
const ROWS_CONFIRMING = 3;
/** Two receivers that are further apart at one reading of their clocks did not log at one time. */
const LEAST_APART_M = 50;

type Clock = 'timeS' | 'hostS';
const CLOCKS: Clock[] = ['timeS', 'hostS'];

/** Makes every clock run on that has twelve hours or starts again, in place. Gives a warning for each. */
export function mendClocks(receivers: ReceiverPart[], sensors: SensorPart[]): string[] {
  const parts: SensorPart[] = [...receivers, ...sensors];
  return [...parts.flatMap(followHalfDays), ...followRestarts(receivers, parts), ...followNewFiles(receivers, parts)];
}

/** Moves each run of rows, from its start to the next one's. */
function shift(part: SensorPart, clock: Clock, starts: number[], shiftsS: number[]): void {
  const timesS = part.rows[clock].slice();
  for (const [i, start] of starts.entries())
    for (let row = start; row < (starts[i + 1] ?? timesS.length); row++) timesS[row] += shiftsS[i];
  part.rows = { ...part.rows, [clock]: timesS };
}

/** 12:59:59 is followed by 01:00:00, and at midnight the date moves on while 11:59:59 is followed by 12:00:00. */
function followHalfDays(part: SensorPart): string[] {
  return CLOCKS.flatMap((clock) => {
    const timesS = part.rows[clock];
    const [starts, shiftsS]: number[][] = [[], []];
    for (let row = 1; row < timesS.length; row++) {
      const stepS = timesS[row] - timesS[row - 1];
      if (!(Math.abs(stepS) >= HALF_DAY_S / 2)) continue;
      const halves = Math.round(stepS / HALF_DAY_S);
      if (halves !== -1 && halves !== 1 && halves !== 2) continue;
      const restS = stepS - halves * HALF_DAY_S;
      if (restS < 0 || restS > (halves < 0 ? LONGEST_WAIT_S : 2 * usualIntervalS(timesS))) continue;
      starts.push(row);
      shiftsS.push((shiftsS.at(-1) ?? 0) - halves * HALF_DAY_S);
    }
    if (starts.length === 0) return [];
    shift(part, clock, starts, shiftsS);
    return `${part.input.name} has a twelve-hour clock without AM or PM. Its times were made to run on.`;
  });
}

/** A clock without a battery begins at zero, or at the start of a year. */
function originS(timeS: number): number {
  return isUnixTime(timeS) ? Date.UTC(new Date(timeS * 1000).getUTCFullYear(), 0) / 1000 : 0;
}

/** The rows at which a count since power-on begins anew. A log that was joined to its own copy does not. */
function findRestarts({ rows }: SensorPart, clock: Clock): number[] {
  const timesS = rows[clock];
  const starts: number[] = [];
  for (let row = firstShortStep(timesS, -LEAST_RUN_S), first = 0; row > 0 && row < rows.length; row++) {
    const [lastS, timeS] = [timesS[row - 1], timesS[row]];
    if (!(lastS - timeS > Math.max(LEAST_RUN_S, (lastS - timesS[first]) / 2))) continue;
    if (timeS - originS(timeS) > LONGEST_WAIT_S) continue;
    const laterS = timesS[row + ROWS_CONFIRMING];
    const twin = nearestRow(timesS.subarray(0, row), timeS, 0);
    const columns = measuredColumns(rows);
    const isCopy = [0, ROWS_CONFIRMING].every(
      (i) => twin >= 0 && haveEqualRows(rows, twin + i, rows, row + i, columns),
    );
    if (!(laterS > timeS && laterS < lastS) || isCopy) continue;
    starts.push(row);
    first = row;
  }
  return starts;
}

/** All sources of one logger restart together, and move by one amount. */
function followRestarts(receivers: ReceiverPart[], parts: SensorPart[]): string[] {
  const found = parts
    .flatMap((part) => CLOCKS.map((clock) => ({ part, clock, starts: findRestarts(part, clock) })))
    .filter(({ starts }) => starts.length > 0);
  const ofReceiver = found.filter(({ part }) => receivers.includes(part as ReceiverPart));
  const said = (done: string): string[] =>
    found.map(({ part }) => `The clock of ${part.input.name} restarts, as after a loss of power. ${done}`);
  if (receivers.length > 0 && ofReceiver.length === 0) {
    for (const { part, starts } of found) part.rows = sliceRows(part.rows, 0, starts[0]);
    return said('What follows has no common clock with the GNSS, and was left out.');
  }
  // Beside the receiver's own time, the logger's clock is followed through its steps.
  if (
    receivers.some(({ rows }) => Math.abs(rows.hostS[0] - rows.timeS[0]) > 0) &&
    ofReceiver.every(({ clock }) => clock === 'hostS')
  )
    return said("The receiver's time is used.");
  const shiftsS: number[] = [];
  for (let i = 0; found.some(({ starts }) => i < starts.length); i++) {
    const runsS = found.map(
      ({ part: { rows }, clock, starts }) => rows[clock][starts[i] - 1] - originS(rows[clock][starts[i]]) || 0,
    );
    shiftsS.push((shiftsS.at(-1) ?? 0) + Math.ceil(Math.max(...runsS) + ASSUMED_PAUSE_S));
  }
  for (const { part, clock, starts } of found) shift(part, clock, starts, shiftsS);
  return said('What follows was put after what came before.');
}

/** Files that each count from their own start, and are at other places at the same count, follow one another. */
function followNewFiles(receivers: ReceiverPart[], parts: SensorPart[]): string[] {
  const counting = receivers.filter(({ rows }) => rows.timeS[0] < LONGEST_WAIT_S);
  const later = counting.filter(
    (part, i) => i > 0 && areFilesOfOneKind(counting[0], part) && areApart(counting[0], part),
  );
  return later.map(({ input }, i) => {
    const { rows, input: previous } = later[i - 1] ?? counting[0];
    const byS = Math.ceil(rows.timeS[rows.length - 1] + ASSUMED_PAUSE_S);
    for (const part of parts) for (const clock of part.input === input ? CLOCKS : []) shift(part, clock, [0], [byS]);
    return `The clock restarts in ${input.name}, which was put after ${previous.name}.`;
  });
}

function areApart({ rows: a }: ReceiverPart, { rows: b }: ReceiverPart): boolean {
  const distancesM = Float64Array.from(spreadIndices(b.length, 100), (row) => {
    const { eastM, northM } = horizontalOffsetM(placeOf(a, nearestRow(a.timeS, b.timeS[row], 1)), placeOf(b, row));
    return Math.hypot(eastM, northM);
  });
  return median(distancesM) > LEAST_APART_M;
}
