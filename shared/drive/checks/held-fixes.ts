import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { pickRows } from '../../math/series/table.ts';
import { median } from '../../math/statistics/quantile.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { legBetween, SURELY_MOVING_MPS } from './legs.ts';
import { type Checked, describeSource } from './restate.ts';

/** A logger that repeats this share of its positions writes faster than its receiver. */
const HABITUAL_SHARE = 0.6;
const FEWEST_HABITUAL_HOLDS = 5;
/** A longer hold than this many usual ones is a stop, unless the position then leaps. */
const USUAL_HOLDS_IN_A_STOP = 3;

/** Rows from `first` up to `end` that have one position. */
interface Hold {
  first: number;
  end: number;
}

/** Leaves out the rows that only repeat a fix until the next one comes. */
export function checkHolds(part: ReceiverPart): Checked {
  const { rows } = part;
  const { holds, places } = findHolds(rows);
  const moving = holds.filter(({ first }) => !(rows.speedMps[first] < STANDSTILL_MPS));
  const whole = moving.filter((hold) => repeatsVelocity(rows, hold));
  // Positions of few digits repeat too, but the velocity beside them goes its own way.
  if (whole.length === 0 || whole.length < HABITUAL_SHARE * moving.length) return { part, warnings: [] };
  const habitual =
    whole.length >= Math.max(FEWEST_HABITUAL_HOLDS, HABITUAL_SHARE * (places - holds.length + moving.length));
  const { timeS } = rows;
  const usualS = median(whole.map(({ first, end }) => timeS[end] - timeS[first]));
  const repeated = new Uint8Array(rows.length);
  for (const hold of habitual ? holds : whole) {
    const { first, end } = hold;
    if (isOutage(rows, hold) || (habitual && timeS[end] - timeS[first] <= USUAL_HOLDS_IN_A_STOP * usualS))
      repeated.fill(1, first + 1, end);
    else if (habitual) {
      for (let row = first + 1, keptS = timeS[first]; row < end; row++) {
        if (timeS[row] - keptS < usualS || timeS[end] - timeS[row] < usualS / 2) repeated[row] = 1;
        else keptS = timeS[row];
      }
    }
  }
  const kept = Uint32Array.from(timeS.keys()).filter((row) => !repeated[row]);
  const count = rows.length - kept.length;
  if (count === 0) return { part, warnings: [] };
  return {
    part: { ...part, rows: pickRows(rows, kept) },
    warnings: [
      `A position is repeated until the next fix in ${count} of the ${rows.length} epochs of ${describeSource(part)}. The repeats were left out.`,
    ],
  };
}

function findHolds({ latDeg, lonDeg, length }: FixRows): { holds: Hold[]; places: number } {
  const holds: Hold[] = [];
  let places = 0;
  for (let first = 0, end = 1; first < length; first = end++, places++) {
    while (latDeg[end] === latDeg[first] && lonDeg[end] === lonDeg[first]) end++;
    if (end > first + 1) holds.push({ first, end });
  }
  return { holds, places };
}

function repeatsVelocity({ speedMps, courseDeg }: FixRows, { first, end }: Hold): boolean {
  const same = (row: number): boolean =>
    Object.is(speedMps[row], speedMps[first]) && Object.is(courseDeg[row], courseDeg[first]);
  for (let row = first + 1; row < end; row++) if (!same(row)) return false;
  // A velocity that stays the same at the next position too was not held with it.
  return Number.isNaN(speedMps[first]) || !same(end);
}

/** The vehicle was under way before the hold, and is far on after it. */
function isOutage(rows: FixRows, { first, end }: Hold): boolean {
  if (end === rows.length || first === 0) return false;
  const [before, across] = [legBetween(rows, first - 1, first), legBetween(rows, first, end)];
  const speedBeforeMps = rows.speedMps[first] >= 0 ? rows.speedMps[first] : before.lengthM / before.durationS;
  return Math.min(speedBeforeMps, across.lengthM / across.durationS) > SURELY_MOVING_MPS;
}
