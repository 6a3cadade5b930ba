import { DAY_S } from '../../../gnss/time.ts';

const DATE_TIME = /(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)[T _,;-](\d\d):?(\d\d):?(\d\d(?:[.,]\d+)?)\s?(Z|[+-]\d\d:?\d\d\b)?/;
const TIME_OF_DAY = /(?<![\d:])(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)/;
const UNIX_TIME = /(?<![\d.])\d{10}(\d{3}|\d{6}|\d{9})?(\.\d+)?(?![\d.])/;
const ELAPSED_SECONDS = /^[\s[("]*(\d+\.\d+)[\s\])",;:]*$/;
const AFTER_STAMP = /^[\s\])"]*(->|[,;:|])?\s*/;

export interface LogStamp {
  hostS: number;
  /** Where the stamp stands in the text, with the separator after it. */
  start: number;
  end: number;
}

const seconds = (text: string): number => Number(text.replace(',', '.'));

/** Reads the times that loggers write beside each line: ISO, time of day, Unix time, or an NMEA tag block's. */
export class LogStampReader {
  private latestS = Number.NaN;

  find(text: string): LogStamp | undefined {
    let match = DATE_TIME.exec(text);
    if (match) return this.stamp(dateTimeS(match), match, text);
    match = TIME_OF_DAY.exec(text);
    if (match) {
      const timeOfDayS = Number(match[1]) * 3600 + Number(match[2]) * 60 + seconds(match[3]);
      return this.stamp(timeOfDayS + (Math.round((this.latestS - timeOfDayS) / DAY_S) || 0) * DAY_S, match, text);
    }
    match = UNIX_TIME.exec(text);
    return match ? this.stamp(Number(match[0]) / 10 ** (match[1]?.length ?? 0), match, text) : undefined;
  }

  /** Before a sentence, a lone decimal number is the time since the logger started. */
  findBesideSentence(before: string, after: string): number {
    const elapsed = ELAPSED_SECONDS.exec(before);
    return (this.find(before) ?? this.find(after))?.hostS ?? (elapsed ? Number(elapsed[1]) : Number.NaN);
  }

  private stamp(hostS: number, match: RegExpExecArray, text: string): LogStamp {
    this.latestS = hostS;
    const end = match.index + match[0].length;
    return { hostS, start: match.index, end: end + (AFTER_STAMP.exec(text.slice(end))?.[0].length ?? 0) };
  }
}

/** A time without a zone is taken as UTC. The offset of a logger's clock cancels when it also stamped the GNSS. */
function dateTimeS(match: RegExpExecArray): number {
  const [year, month, day, hour, minute] = match.slice(1, 6).map(Number);
  const zone = /([+-])(\d\d):?(\d\d)/.exec(match[7] ?? '');
  const zoneS = zone ? Number(`${zone[1]}1`) * (Number(zone[2]) * 3600 + Number(zone[3]) * 60) : 0;
  return Date.UTC(year, month - 1, day, hour, minute) / 1000 + seconds(match[6]) - zoneS;
}
