import { median } from '../../../math/statistics/quantile.ts';
import { USUAL_SPEED_UNITS } from '../../units/speed.ts';
import type { Meaning } from '../layout/header-rules.ts';
import { clockReaders } from '../reading/clock.ts';
import { hasFixColumns } from '../reading/fix.ts';
import { type Draft, known } from './draft.ts';
import { fitSpeedColumn, measurePositions } from './position.ts';
import { unixUnit } from './time-values.ts';

/** When the position changes within this share of the shared times, the rows are fixes of their own. */
const LEAST_CHANGING_SHARE = 0.5;
/** Such as 1.71568E+12. */
const CUT_TO_SIX_DIGITS = /^\s*\d[.,]\d{1,5}E\+(09|1\d)\s*$/i;

/** A spreadsheet saves times as it shows them, often to the second or the minute, and so do simple loggers. */
export function guessSharedTimes(draft: Draft): void {
  if (!draft.has('time') || draft.has('sentence')) return;
  const cells = draft.columnOf('time')?.cells.slice(0, 2) ?? [];
  if (cells[0] === cells[1] && CUT_TO_SIX_DIGITS.test(cells[0])) {
    draft.notes.push(
      `"${draft.nameOf('time')}" has lost its digits, as when a spreadsheet saves it, so nearly all rows are left out. Use the logger's own file, or count the rows as seconds (--map time=none).`,
    );
    return;
  }
  const timesS = draft.read(clockReaders(draft.mapped, draft.survey, draft.settings).time);
  const known = timesS.filter((timeS) => !Number.isNaN(timeS));
  if (!known.every(Number.isInteger)) return;
  const periodS = known.every((timeS) => timeS % 60 === 0) && known.some(Boolean) ? 60 : 1;
  const groups: { first: number; end: number }[] = [];
  for (let first = 0, end = 1; first < timesS.length; first = end++) {
    while (timesS[end] === timesS[first]) end++;
    groups.push({ first, end });
  }
  const counts = groups.map(({ first, end }) => end - first);
  const rows = counts.length > 4 ? median(counts) : Math.max(...counts);
  if (rows < 2 || (groups.length === 1 && periodS === 1)) return;
  if (hasFixColumns(draft.mapped) && periodS === 1) {
    // A receiver's time is rightly the same in all the rows that repeat its fix, and the line order times the rest.
    const places = draft.values(draft.has('latitude') ? 'latitude' : 'speed');
    const moving = groups.filter(({ first, end }) => end < places.length && places[end] !== places[first]);
    const changing = moving.filter(({ first, end }) => new Set(places.slice(first, end).filter(Boolean)).size > 1);
    if (changing.length <= LEAST_CHANGING_SHARE * moving.length) return;
  }
  draft.sharedTimes = { periodS, rows };
  const period = periodS === 60 ? 'minute' : 'second';
  draft.notes.push(
    `"${draft.nameOf('time')}" is in whole ${period}s, so that rows share a time. They are spread evenly over their ${period}.`,
  );
}

/** Such times pair a row's own values, but cannot judge a speed. */
export function hasRoughTimes(draft: Draft): boolean {
  return draft.sharedTimes?.periodS === 60 || draft.questionAbout('time') !== undefined;
}

const TICKS = ['s', '100ms', '10ms', 'ms', '100us', 'us', 'ns'];
const SPEEDS: Meaning[][] = [['speed'], ['velocityEast', 'velocityNorth'], ['velocityX', 'velocityY']];

/** Answers the question of a counter's unit, where only one makes the positions move at the stated speed. */
export function settleTicks(draft: Draft): void {
  const question = draft.questionAbout('time');
  const assumed = draft.mapped.get('time')?.unit ?? '';
  const columns = SPEEDS.map((parts) => parts.flatMap((part) => draft.numeric(part) ?? [])).find(
    (found) => found.length > 0,
  );
  if (!question || !TICKS.includes(assumed) || !columns) return;
  // Of a count with a date, the question is when it began, and no speed answers that.
  if (unixUnit(known(draft.written(draft.columnOf('time'))))) return;
  const parts = columns.map((column) => draft.written(column));
  const speeds = parts[0].map((_, row) => Math.hypot(...parts.map((values) => values[row])));
  const fitting = TICKS.filter((tick) => {
    draft.setUnit(['time'], tick);
    // The usual units tell the speed's and the clock's at once, as no two differ by a power of ten.
    return USUAL_SPEED_UNITS.includes(fitSpeedColumn(measurePositions(draft), speeds).unit ?? '');
  });
  if (fitting.length !== 1) {
    draft.setUnit(['time'], assumed);
    return;
  }
  draft.questions.splice(draft.questions.indexOf(question), 1);
  draft.settle(['time'], fitting[0], 'at which the positions agree with the speed');
}
