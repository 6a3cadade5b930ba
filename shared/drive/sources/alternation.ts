import { pickRows } from '../../math/series/table.ts';
import { median } from '../../math/statistics/quantile.ts';
import type { Part } from '../parts/parts.ts';

const LEAST_ROWS = 40;
const MOST_ROWS_EXAMINED = 2000;
/** One device is nearer to its last sample than to the one before. Two that take turns are this much further. */
const ZIGZAG_RATIO = 4;

/**
 * Splits a part in which two devices take turns under one name and in one style, which only their values give away.
 * `distance` compares two rows; devices nearer than `leastDistance` cannot be told from rounding.
 */
export function splitAlternating<Kind extends Part<never>>(
  part: Kind,
  distance: (a: number, b: number) => number,
  leastDistance: number,
): Kind[] {
  const { length } = part.rows;
  if (length < LEAST_ROWS) return [part];
  const stride = Math.ceil(length / MOST_ROWS_EXAMINED) | 1;
  const usualDistance = (rowsApart: number): number =>
    median(
      Float64Array.from({ length: (length - 2) / stride }, (_, i) => distance(i * stride, i * stride + rowsApart)),
    );
  const apart = usualDistance(1);
  if (!(apart >= leastDistance && apart > ZIGZAG_RATIO * usualDistance(2))) return [part];

  const lanes: number[][] = [[0], []];
  const isFar = (i: number): boolean => i < 1 || i >= length || distance(i - 1, i) > apart / 2;
  for (let i = 1, lane = 0; i < length; i++) {
    // When one device misses its turn, a single short step stands among long ones.
    const missedTurn = !isFar(i) && isFar(i - 2) && isFar(i + 2);
    if (!missedTurn) lane = 1 - lane;
    lanes[lane].push(i);
  }
  return lanes.map((rows, lane) => ({
    ...part,
    name: lane === 0 ? part.name : `${part.name} #2`,
    rows: pickRows(part.rows, rows),
  }));
}
