import { DAY_S, formatUtc, isUnixTime } from '../../../gnss/time.ts';
import { firstIndexFrom } from '../../../math/series/sampling.ts';
import { median } from '../../../math/statistics/samples.ts';

/** A logger's date is believed unless it is this far from the receiver's. */
const LARGEST_CLOCK_ERROR_S = 2 * DAY_S;
/** A stamp this near the receiver's time of day is UTC already. */
const SAME_TIME_S = 5;

export interface BusClock {
  timeOf(stampS: number): number;
  warning?: string;
}

export type Times = Record<'stampS' | 'utcS', number[]>;

/** Makes stamps that are a time of day go on past midnight. */
export function dayCounter(): (stampS: number) => number {
  let [daysS, lastS] = [0, Number.NaN];
  return (stampS) => {
    if (stampS < lastS - DAY_S / 2 && !isUnixTime(lastS)) daysS += DAY_S;
    lastS = stampS;
    return stampS + daysS;
  };
}

/** The fast messages carry no time, so the logger's stamps are the clock, and the bus's own time only dates them. */
export function stampedClock(fileName: string, { stampS, utcS }: Times): BusClock {
  const offsetS = median(utcS.map((timeS, i) => timeS - stampS[i]));
  if (!(Math.abs(offsetS) > LARGEST_CLOCK_ERROR_S)) return { timeOf: (timeS) => timeS };
  if (isUnixTime(stampS[0])) {
    const [logger, bus] = [stampS[0], utcS[0]].map((timeS) => formatUtc(timeS).slice(0, 10));
    const warning = `The stamps in ${fileName} say ${logger} and the bus says ${bus}. The later date is used.`;
    // An unset clock and a missed week rollover both lie in the past.
    return { timeOf: (timeS) => timeS + Math.max(0, offsetS), warning };
  }
  const daysS = Math.round(offsetS / DAY_S) * DAY_S;
  return { timeOf: (timeS) => timeS + (Math.abs(offsetS - daysS) < SAME_TIME_S ? daysS : offsetS) };
}

/** For a log without stamps, whose lines are numbered instead. A bus is about equally busy all the time. */
export function countedClock(fileName: string, { stampS: lines, utcS }: Times): BusClock {
  const warning = `${fileName} has no time stamps, and no time on the bus. Log with candump -l, which stamps each frame.`;
  if (lines.length < 2) return { timeOf: () => Number.NaN, warning };
  return {
    timeOf(line) {
      const to = Math.min(lines.length - 1, Math.max(1, firstIndexFrom(lines, line)));
      return utcS[to] + ((line - lines[to]) * (utcS[to] - utcS[to - 1])) / (lines[to] - lines[to - 1]);
    },
    warning: `${fileName} has no time stamps, so its lines are spread evenly between the times on the bus.`,
  };
}
