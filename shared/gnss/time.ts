export const DAY_S = 86400;
export const WEEK_S = 7 * DAY_S;
/** 1980-01-06T00:00:00Z in Unix seconds. */
const GPS_EPOCH_UTC_S = 315964800;

/** An instant of GPS time. Two parts, because one double resolves only 0.2 µs at today's dates. */
export interface GpsTime {
  week: number;
  towS: number;
}

/** The first UTC second after each leap second since the GPS epoch (IERS Bulletin C). */
const LEAPS_UTC_S = [
  ...['1981-07', '1982-07', '1983-07', '1985-07', '1988-01', '1990-01', '1991-01', '1992-07', '1993-07'],
  ...['1994-07', '1996-01', '1997-07', '1999-01', '2006-01', '2009-01', '2012-07', '2015-07', '2017-01'],
].map((month) => Date.parse(`${month}-01T00:00:00Z`) / 1000);

/** GPS time minus UTC. */
export function leapSecondsAt(utcS: number): number {
  let count = LEAPS_UTC_S.length;
  while (count > 0 && utcS < LEAPS_UTC_S[count - 1]) count--;
  return count;
}

/** Unix seconds. */
export function gpsToUtcS(time: GpsTime): number {
  const wholeWeeksS = GPS_EPOCH_UTC_S + time.week * WEEK_S;
  const gpsS = wholeWeeksS + time.towS;
  return wholeWeeksS - leapSecondsAt(gpsS - leapSecondsAt(gpsS)) + time.towS;
}

export function utcToGps(utcS: number): GpsTime {
  return addSeconds({ week: 0, towS: 0 }, utcS - GPS_EPOCH_UTC_S + leapSecondsAt(utcS));
}

export function addSeconds(time: GpsTime, seconds: number): GpsTime {
  const towS = time.towS + seconds;
  const weeks = Math.floor(towS / WEEK_S);
  return { week: time.week + weeks, towS: towS - weeks * WEEK_S };
}

export function secondsBetween(from: GpsTime, to: GpsTime): number {
  return (to.week - from.week) * WEEK_S + (to.towS - from.towS);
}

let latestMinute = { startMs: Number.NaN, text: '' };

/** ISO 8601 to the millisecond. A `Date` is slow, and is made only once for each minute of a table. */
export function formatUtc(utcS: number): string {
  const utcMs = Math.round(utcS * 1000);
  const startMs = 60_000 * Math.floor(utcMs / 60_000);
  if (startMs !== latestMinute.startMs) latestMinute = { startMs, text: new Date(startMs).toISOString().slice(0, -7) };
  const digits = String(100_000 + utcMs - startMs);
  return `${latestMinute.text}${digits.slice(1, 3)}.${digits.slice(3)}Z`;
}

/** Whether a clock's reading is a date, rather than a time of day or the time since some start. */
export function isUnixTime(timeS: number): boolean {
  return timeS > GPS_EPOCH_UTC_S && timeS < 2 ** 33;
}
