import { DAY_S, formatUtc, isUnixTime, WEEK_S } from '../../gnss/time.ts';
import type { ReceiverPart } from '../parts/parts.ts';

/** GPS broadcasts its week in ten bits. */
export const ROLLOVER_S = 1024 * WEEK_S;
/** How wrong a logger's clock may be and still show a missed rollover. */
const ROLLOVER_TOLERANCE_S = 30 * DAY_S;

/** By how many times 1024 weeks a date is behind another clock; zero if it is not a whole number of them. */
export function missedRollovers(utcS: number, otherClockS: number): number {
  const count = Math.round((otherClockS - utcS) / ROLLOVER_S);
  return count > 0 && Math.abs(otherClockS - utcS - count * ROLLOVER_S) < ROLLOVER_TOLERANCE_S ? count : 0;
}

function describeMissedRollovers(utcS: number, count: number): string {
  const day = (timeS: number): string => formatUtc(timeS).slice(0, 10);
  return (
    `The receiver says ${day(utcS)}, which is ${count * 1024} weeks before ${day(utcS + count * ROLLOVER_S)}: it seems ` +
    `to have missed a GPS week rollover. The date feeds the declination, so add those weeks to it (--week-rollovers ${count}).`
  );
}

/** Gives a date to the epochs before the first that had one, and applies a correction that the user asked for. */
export function settleDates(part: ReceiverPart, weekRollovers: number): { part: ReceiverPart; warnings: string[] } {
  const { firstDated, rows } = part;
  const wholeDaysS = (fromS: number, toS: number): number => Math.round((toS - fromS) / DAY_S) * DAY_S;
  const settled = (timeS: Float64Array): ReceiverPart => ({ ...part, firstDated: 0, rows: { ...rows, timeS } });
  if (firstDated < 0) {
    if (!isUnixTime(rows.hostS[0])) return { part, warnings: [] };
    const daysS = wholeDaysS(rows.timeS[0], rows.hostS[0]);
    const warnings = [`The receiver in ${part.input.name} gives no date, so the logger's is used.`];
    return { part: settled(rows.timeS.map((timeS) => timeS + daysS)), warnings };
  }
  const daysS = firstDated > 0 ? wholeDaysS(rows.timeS[firstDated - 1], rows.timeS[firstDated]) : 0;
  const moved = (eachS: number, i: number): number => eachS + (i < firstDated ? daysS : 0) + weekRollovers * ROLLOVER_S;
  const timeS = daysS || weekRollovers ? rows.timeS.map(moved) : rows.timeS;
  const lastS = timeS[rows.length - 1];
  const missed = missedRollovers(lastS, rows.hostS[rows.length - 1]);
  return { part: settled(timeS), warnings: missed > 0 ? [describeMissedRollovers(lastS, missed)] : [] };
}
