import { addSeconds, DAY_S, type GpsTime, gpsToUtcS, leapSecondsAt, WEEK_S } from '../../../gnss/time.ts';

/** GLONASS keeps Moscow time. */
const MOSCOW_AHEAD_OF_UTC_S = 3 * 3600;

/** The value that is congruent to `count` and nearest to `near`. */
export function unwrapNear(count: number, period: number, near: number): number {
  return count + period * Math.round((near - count) / period);
}

/** The instant nearest to `near` that lies this far into a week of GPS time, or into a shorter period. */
export function nearestTime(secondsIntoPeriod: number, near: GpsTime, periodS = WEEK_S): GpsTime {
  return addSeconds({ week: near.week, towS: 0 }, unwrapNear(secondsIntoPeriod, periodS, near.towS));
}

/** Before the date is known, the latest count of leap seconds is right to within a few seconds. */
export function glonassAheadOfGpsS(near: GpsTime | null): number {
  return MOSCOW_AHEAD_OF_UTC_S - leapSecondsAt(near ? gpsToUtcS(near) : Number.POSITIVE_INFINITY);
}

/** The instant nearest to `near` with this GLONASS time of day. */
export function nearestGlonassTime(timeOfDayS: number, near: GpsTime): GpsTime {
  return nearestTime(timeOfDayS - glonassAheadOfGpsS(near), near, DAY_S);
}

/** From the number of the four-year interval since 1996 and the day within it, both counted from 1. */
export function glonassDateToUtcS(interval: number, day: number, timeOfDayS: number): number {
  return Date.UTC(1992 + 4 * interval, 0, day) / 1000 + timeOfDayS - MOSCOW_AHEAD_OF_UTC_S;
}
