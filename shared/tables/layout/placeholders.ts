import { parseNumber } from './cells.ts';

/** Runs of nines, the ends of integer ranges, and the HMC5883's mark of an overflow. */
const SENTINEL = /^-?(9{3,}(\.9+)?|99\.9+|32767|32768|65535|655\.35|6553\.5|214748364[78]|4294967295)$|^-4096$/;
/** A sentinel that the other values come this near may be a measurement. */
const LEAST_RATIO = 1.25;
const MOST_BEYOND_A_TURN = 2;

/** The texts that stand for "unknown" in a column: a sentinel far from all its other values. */
export function findPlaceholders(cells: string[], decimalComma: boolean, isDirection: boolean): Set<string> {
  const values = [...new Set(cells)].map((cell) => ({ cell, value: parseNumber(cell, decimalComma) }));
  const beyondTurn = values.filter(({ value }) => Math.abs(value) > 360);
  // AIS has 511 for no heading, and other loggers 361.
  if (isDirection && beyondTurn.length <= MOST_BEYOND_A_TURN && values.length > 2 * beyondTurn.length + 1)
    return new Set(beyondTurn.map(({ cell }) => cell));
  const sentinels = values.filter(({ value }) => Math.abs(value) > 99 && SENTINEL.test(String(value)));
  const largest = values.reduce(
    (most, each) => (sentinels.includes(each) ? most : Math.max(most, Math.abs(each.value) || 0)),
    0,
  );
  return new Set(sentinels.filter(({ value }) => Math.abs(value) > LEAST_RATIO * largest).map(({ cell }) => cell));
}
