import { speedUnitOf } from '../../../math/series/speed-scales.ts';
import { median } from '../../../math/statistics/quantile.ts';
import type { Meaning } from '../layout/header-rules.ts';
import { type Draft, known } from './draft.ts';
import { LEAST_MOTIONS, motionsFromPositions } from './position-motion.ts';
import { unixUnit } from './time-values.ts';

const TICKS = ['s', '100ms', '10ms', 'ms', '100us', 'us', 'ns'];
/** No two of these differ by a power of ten, so a speed tells its own unit and the clock's at once. */
const SPEED_UNITS = ['m/s', 'km/h', 'knots', 'mph'];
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
  const fitting = TICKS.filter((tick) => {
    draft.setUnit(['time'], tick);
    const ratios = motionsFromPositions(draft).map(
      ({ row, veMps, vnMps }) => Math.hypot(veMps, vnMps) / Math.hypot(...parts.map((values) => values[row])),
    );
    return ratios.length >= LEAST_MOTIONS && SPEED_UNITS.includes(speedUnitOf(median(ratios)) ?? '');
  });
  if (fitting.length !== 1) {
    draft.setUnit(['time'], assumed);
    return;
  }
  draft.questions.splice(draft.questions.indexOf(question), 1);
  draft.settle(['time'], fitting[0], 'at which the positions agree with the speed');
}
