import { leapSecondsAt } from '../../gnss/time.ts';
/** Loggers write 0 or −1 for an accuracy that they do not know. */
export const positive = (value: number): number => (value > 0 ? value : Number.NaN);

/** Of a time of day whose digits are run together, as in 134502.5. */
export function digitsToSeconds(digits: number): number {
  return Math.floor(digits / 1e4) * 3600 + (Math.floor(digits / 100) % 100) * 60 + (digits % 100);
}

/** UTC, from a count since 1970 that has no leap seconds. */
export function fromGpsScale(timeS: number): number {
  return timeS - leapSecondsAt(timeS - leapSecondsAt(timeS));
}
