import { wrap180Deg } from '../../../math/series/angles.ts';
import { parseNumber } from './cells.ts';
import type { Meaning } from './header-rules.ts';

/** Runs of nines, the ends of integer ranges, and the HMC5883's mark of an overflow. */
const SENTINEL = /^-?(9{3,}(\.9+)?|99\.9+|32767|32768|65535|655\.35|6553\.5|214748364[78]|4294967295)$|^-4096$/;
/** A sentinel that the other values come this near may be a measurement. */
const LEAST_RATIO = 1.25;
const MOST_BEYOND_A_TURN = 2;
const FAR_FROM_NORTH_DEG = 30;
const LEAST_LEAPING_SHARE = 0.6;
/** A heading that is logged so rarely that it leaps anyway shows nothing by leaping to zero. */
const MOST_WIDE_STEP_SHARE = 0.1;
const CLOCKS: (Meaning | undefined)[] = ['time', 'date', 'gpsWeek', 'gpsTow'];
/** The zeros of a course are checked later, against the positions. */
const HEADINGS: (Meaning | undefined)[] = ['heading', 'compassHeading', 'azimuth', 'yaw'];

/** The texts that stand for "unknown" in a column of numbers, whose cells are in order. */
export function findPlaceholders(cells: string[], decimalComma: boolean, meaning: Meaning | undefined): Set<string> {
  if (CLOCKS.includes(meaning)) return new Set();
  const values = cells.map((cell) => parseNumber(cell, decimalComma));
  const isHeading = HEADINGS.includes(meaning);
  const found = new Set(sentinels(values));
  if (isHeading || meaning === 'course') for (const value of beyondTurn(values)) found.add(value);
  if (isHeading && leapsToZero(values)) found.add(0);
  return new Set(found.size > 0 ? cells.filter((_, i) => found.has(values[i])) : []);
}

function sentinels(values: number[]): number[] {
  const found = new Set<number>();
  let largestOther = 0;
  for (const value of values) {
    if (!(Math.abs(value) > largestOther) || found.has(value)) continue;
    if (SENTINEL.test(String(value))) found.add(value);
    else largestOther = Math.abs(value);
  }
  return [...found].filter((value) => Math.abs(value) > LEAST_RATIO * largestOther);
}

/** AIS has 511 for no heading, and other loggers 361. */
function beyondTurn(values: number[]): Set<number> {
  const beyond = new Set(values.filter((value) => Math.abs(value) > 360));
  const rare = beyond.size > 0 && beyond.size <= MOST_BEYOND_A_TURN && new Set(values).size > 2 * beyond.size + 1;
  return rare ? beyond : new Set();
}

/** A heading reaches north by way of the angles near it. One that leaps there for good is a dead compass, and stays. */
function leapsToZero(values: number[]): boolean {
  let [edges, leaps, wide] = [0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    const far = Math.abs(wrap180Deg(values[i] - values[i - 1])) > FAR_FROM_NORTH_DEG;
    if ((values[i] === 0) === (values[i - 1] === 0)) wide += Number(far);
    else [edges, leaps] = [edges + 1, leaps + Number(far)];
  }
  const steady = wide < MOST_WIDE_STEP_SHARE * values.filter(Boolean).length;
  return steady && leaps >= LEAST_LEAPING_SHARE * edges && (leaps > 1 || (leaps === 1 && values[0] === 0));
}
