import { DAY_S, type GpsTime, secondsBetween, utcToGps, WEEK_S } from '../../../gnss/time.ts';
import { glonassAheadOfGpsS, nearestGlonassTime, nearestTime } from '../navigation/broadcast-time.ts';
import { LONGEST_TOE_LEAD_S } from '../navigation/kepler-message.ts';
import type { MsmHeader } from './msm-header.ts';

/** A better kind of clue overrules a worse. `other input` is the word of a navigation file or of NMEA. */
const TRUST = { none: 0, 'other input': 1, 'ten-bit week': 2, 'full date': 3, 'station clock': 4 } as const;

/** Something in the stream that says what day it is, to within a few hours. */
export interface DateClue {
  kind: keyof typeof TRUST;
  /** `near` only counts the rollovers of a week number. */
  timeNear(near: GpsTime): GpsTime;
}

/** Multiple signal messages date from 2013, so with nothing else to go by a ten-bit week lies in 2013 to 2032. */
const MIDDLE_OF_ERA: GpsTime = { week: 1721 + 512, towS: 0 };
/** How long a clue that may be a week off waits for a better one. */
const DOUBT_S = 60;
const MOST_EARLY_CLUES = 256;

/** Follows a stream's time of week, and finds its week. The computer's date plays no part. */
export class StreamDate {
  /** The time of the latest observations, or null until their week is known. */
  now: GpsTime | null = null;
  private towS = Number.NaN;
  private trust: number = TRUST.none;
  private doubtful: GpsTime | null = null;
  /** Those that came before the first time of week, which they must agree with. */
  private earlyClues: DateClue[] = [];

  /** Notes the time of a message as it arrives. `roughUtcS` is what other inputs say, or NaN. */
  follow(header: MsmHeader, roughUtcS: number): void {
    if (!header.dayKnown && !this.now) return;
    const previous = this.now;
    this.now = previous && timeOf(header, previous);
    this.towS = this.now?.towS ?? timeOfWeekS(header);
    // After a long silence this may be another log, joined to the first.
    if (previous && this.now && Math.abs(secondsBetween(previous, this.now)) > LONGEST_TOE_LEAD_S) {
      this.trust = TRUST['other input'];
    }
    if (!this.now && !Number.isNaN(roughUtcS)) this.adopt(utcToGps(roughUtcS), 'other input');
    if (this.earlyClues.length > 0) for (const clue of this.earlyClues.splice(0)) this.consider(clue);
    if (!this.now && this.doubtful && Math.abs(this.towS - this.doubtful.towS) > DOUBT_S) this.settle(Number.NaN);
  }

  consider(clue: DateClue): void {
    if (Number.isNaN(this.towS)) {
      if (this.earlyClues.length < MOST_EARLY_CLUES) this.earlyClues.push(clue);
      return;
    }
    if (TRUST[clue.kind] <= this.trust && clue.kind !== 'station clock') return;
    const stated = clue.timeNear(this.now ?? MIDDLE_OF_ERA);
    const time = nearestTime(this.towS, stated);
    if (Math.abs(secondsBetween(stated, time)) > LONGEST_TOE_LEAD_S) return;
    // Around Saturday midnight, an ephemeris may carry the week in which it was first sent, or that of its orbit.
    const mayBeAWeekOff =
      time.week !== stated.week || (clue.kind === 'ten-bit week' && stated.towS < LONGEST_TOE_LEAD_S);
    if (mayBeAWeekOff && clue.kind !== 'station clock') this.doubtful ??= { week: stated.week, towS: this.towS };
    else this.adopt(time, clue.kind);
  }

  /** No better clue is coming: makes do with what there is. */
  settle(roughUtcS: number): void {
    if (this.now) return;
    if (this.doubtful) this.adopt(this.doubtful, 'other input');
    else if (this.earlyClues.length > 0) this.now = this.earlyClues[0].timeNear(MIDDLE_OF_ERA);
    else if (!Number.isNaN(roughUtcS)) this.now = utcToGps(roughUtcS);
  }

  /** Whether any observations have come. A stream may hold only ephemerides. */
  get hasTimeOfWeek(): boolean {
    return !Number.isNaN(this.towS);
  }

  private adopt(near: GpsTime, kind: DateClue['kind']): void {
    this.now = nearestTime(this.towS, near);
    this.trust = TRUST[kind];
  }
}

/** The instant of a message, from one within three days of it; within 12 hours if it does not say the day. */
export function timeOf(header: MsmHeader, near: GpsTime): GpsTime {
  if (header.system !== 'R') return nearestTime(header.timeS, near);
  const rough = header.dayKnown ? nearestTime(timeOfWeekS(header), near) : near;
  const { week, towS } = nearestGlonassTime(header.timeS % DAY_S, rough);
  return { week, towS: Math.round(towS * 1000) / 1000 };
}

function timeOfWeekS(header: MsmHeader): number {
  return (header.timeS - (header.system === 'R' ? glonassAheadOfGpsS(null) : 0) + WEEK_S) % WEEK_S;
}
