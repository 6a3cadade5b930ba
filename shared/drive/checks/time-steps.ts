import { legBetween } from '../../decode/units/legs.ts';
import { DAY_S, isUnixTime } from '../../gnss/time.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { unknownColumn } from '../../math/series/table.ts';
import { median, quantile } from '../../math/statistics/samples.ts';
import type { TimeStep } from '../../model/drive.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { type Checked, describeSource } from './restate.ts';

/** A receiver corrects its time by whole seconds. */
const LEAST_STEP_S = 0.6;
const WINDOW_S = 20;
const FEWEST_WINDOW_ROWS = 5;
const MOST_SCATTER_S = 1.5;
/** The leap seconds so far, with room for more. Without a second clock, a longer step may be logs joined out of order. */
export const MOST_LEAP_SECONDS = 25;
const POSITION_SLACK_M = 5;
/** A clock that steps more often than this is no clock to follow. */
const MOST_STEPS = 20;
/** The time that the receiver ends on is the one that it has learned, unless it is this brief. */
const FEWEST_SETTLED_ROWS = 10;

/** Where the receiver's time jumps and the drive goes on, moves the epochs of both sides onto one scale. */
export function followTimeSteps(part: ReceiverPart): Checked & { steps: TimeStep[] } {
  const { rows } = part;
  const usualS = usualIntervalS(rows.timeS);
  const found: { row: number; stepS: number }[] = [];
  for (let row = 1; row < rows.length && found.length <= MOST_STEPS; row++) {
    const jumpS = rows.timeS[row] - rows.timeS[row - 1] - usualS;
    if (!(Math.abs(jumpS) > LEAST_STEP_S)) continue;
    // A logger's clock that is right reads the same as the receiver's on one side of the step.
    const ownClock = [row - 1, row].some((side) => Math.abs(rows.hostS[side] - rows.timeS[side]) > 0);
    const stepS = ownClock ? stepAgainstLogger(rows, row, jumpS, usualS) : stepAlongTrack(rows, row, jumpS, usualS);
    if (stepS) found.push({ row, stepS });
  }
  if (found.length === 0 || found.length > MOST_STEPS) return { part, warnings: [], steps: [] };

  const starts = [0, ...found.map(({ row }) => row)];
  const shiftsS = starts.map((start) => found.reduce((sum, { row, stepS }) => sum + (row > start ? stepS : 0), 0));
  const keptShiftS = shiftsS[trustedStretch(rows, starts)];
  const timeS = rows.timeS.slice();
  for (const [i, start] of starts.entries())
    for (let row = start; row < (starts[i + 1] ?? rows.length); row++) timeS[row] += shiftsS[i] - keptShiftS;
  // Where the rows have no other clock, it has stepped too, and their order is what still times a compass among them.
  const hostS =
    rows.hostS[0] === rows.timeS[0] && rows.hostS.at(-1) === rows.timeS.at(-1)
      ? unknownColumn(rows.length)
      : rows.hostS;
  const sizes = found.map(
    ({ stepS }) => `${stepS < 0 ? 'back' : 'forward'} by ${Number(Math.abs(stepS).toFixed(2))} s`,
  );
  return {
    part: { ...part, rows: { ...rows, timeS, hostS } },
    warnings: [
      `The time of ${describeSource(part)} steps ${sizes.join(', then ')}. Its epochs were put on one time scale.`,
    ],
    steps: found.map(({ row, stepS }) => ({ timeS: timeS[row], stepS, followed: true })),
  };
}

/** The epochs arrive as evenly after the jump as before it, but with another delay. Zero if that is not so. */
function stepAgainstLogger({ timeS, hostS, length }: FixRows, row: number, jumpS: number, usualS: number): number {
  const arrivalStepS = hostS[row] - hostS[row - 1];
  const gainS = timeS[row] - timeS[row - 1] - arrivalStepS;
  if (Math.abs(gainS) < LEAST_STEP_S) return 0;
  const arrivedInTurn = Math.abs(arrivalStepS - usualS) < Math.abs(jumpS) / 2;
  const width = Math.max(FEWEST_WINDOW_ROWS, Math.ceil(WINDOW_S / usualS));
  const delaysS = (from: number, to: number): Float64Array =>
    hostS.slice(from, to).map((arrivalS, i) => arrivalS - timeS[from + i]);
  const [before, after] = [delaysS(Math.max(0, row - width), row), delaysS(row, Math.min(length, row + width))];
  const stepS = median(before) - median(after);
  // After a stall, and in a log that is played back fast, the delay slides.
  const scatterS = Math.max(...[before, after].map((side) => quantile(side, 0.75) - quantile(side, 0.25)));
  if (!(Math.abs(stepS - gainS) < Math.abs(gainS) / 2 && scatterS < Math.min(Math.abs(stepS) / 2, MOST_SCATTER_S)))
    return 0;
  // Across lost epochs either clock may have stepped, but only the receiver's goes back by a few whole seconds.
  const likeLeapSeconds = Number.isInteger(roundStepS(stepS)) && stepS < 0 && stepS > -MOST_LEAP_SECONDS;
  if (!(arrivedInTurn || likeLeapSeconds || timeS[row] <= timeS[row - 1])) return 0;
  return roundStepS(Math.abs(stepS - jumpS) < LEAST_STEP_S / 2 ? jumpS : stepS);
}

/** With no other clock, only a short step back can be told, by the positions going on as before. */
function stepAlongTrack(rows: FixRows, row: number, jumpS: number, usualS: number): number {
  if (jumpS > 0 || jumpS < -MOST_LEAP_SECONDS || row < 2 || row + 1 >= rows.length) return 0;
  const [before, across, after] = [row - 1, row, row + 1].map((to) => legBetween(rows, to - 1, to));
  const even = [before, after].every(({ durationS }) => Math.abs(durationS - usualS) < usualS / 2);
  const strideM = (before.lengthM + after.lengthM) / 2;
  const overBothM = legBetween(rows, row - 2, row + 1).lengthM;
  const goesOn = across.lengthM < 1.5 * strideM + POSITION_SLACK_M && overBothM > 2.5 * strideM - POSITION_SLACK_M / 5;
  return even && goesOn && across.durationS < 0 && strideM > 0 ? roundStepS(jumpS) : 0;
}

function roundStepS(stepS: number): number {
  return Math.abs(stepS - Math.round(stepS)) < 0.25 ? Math.round(stepS) : stepS;
}

/** Which stretch between steps has the right time: the latest, unless the logger's date shows it to be days out. */
function trustedStretch({ timeS, hostS, length }: FixRows, starts: number[]): number {
  const lasts = (start: number, i: number): boolean => (starts[i + 1] ?? length) - start >= FEWEST_SETTLED_ROWS;
  const onLoggersDay = (start: number): boolean =>
    isUnixTime(hostS[start]) && Math.abs(hostS[start] - timeS[start]) < DAY_S;
  const found = [
    starts.findLastIndex((start, i) => lasts(start, i) && onLoggersDay(start)),
    starts.findLastIndex(lasts),
  ];
  return found.find((index) => index >= 0) ?? starts.length - 1;
}
