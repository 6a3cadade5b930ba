import { quantile } from '../../../math/statistics/quantile.ts';
import { splitWords } from '../layout/header-words.ts';
import type { Column } from '../layout/survey.ts';
import type { Draft } from './draft.ts';

/** With the least and the most that each can be. */
const PARTS = {
  year: ['year|yr|yyyy|yy|jahr', 0, 2200],
  month: ['month|mon|mo|mm|monat', 0, 12],
  day: ['day|dd|tag', 0, 31],
  hour: ['hours?|hrs?|hh|stunde', 0, 24],
  minute: ['minutes?|mins?|mi|mm', 0, 59],
  second: ['seconds?|secs?|ss|sekunde', 0, 61],
  '10ms': ['centi ?seconds?|hundredths?|cs|cc', 0, 99],
  ms: ['milli ?sec(ond)?s?|msecs?|millis|ms', 0, 999],
  ns: ['nano( ?sec(ond)?s?)?|nsecs?|ns', -1e9, 1e9],
} as const;

/** A receiver writes 255 and the like until it has the time. */
const ODD_SHARE = 0.1;

/** Sketches and receivers' own tools write the year to the second as columns, often under a prefix such as `gps`. */
export function guessTimeParts(draft: Draft): void {
  if (draft.isGiven('time', 'gpsTow')) return;
  const find = (part: keyof typeof PARTS, after?: Column): Column | undefined => {
    const [names, least, most] = PARTS[part];
    const pattern = new RegExp(`^((gps|gnss|utc|rtc|time|date|nav|pvt) ?){0,2}(${names})$`);
    const fitting = draft.survey.columns.filter(
      (column) =>
        column.numeric &&
        pattern.test(splitWords(draft.survey.layout.titles[column.index])) &&
        quantile(draft.written(column), ODD_SHARE) >= least &&
        quantile(draft.written(column), 1 - ODD_SHARE) <= most,
    );
    // MM is the month after a year, and the minute after an hour.
    return fitting.find(({ index }) => index > (after?.index ?? -1)) ?? fitting[0];
  };
  const year = find('year');
  const [month, day] = [find('month', year), find('day')];
  if (year && month && day && !draft.isGiven('date')) {
    draft.assign('year', year);
    draft.assign('month', month);
    draft.assign('day', day);
  }
  const hour = find('hour');
  const [minute, second] = [find('minute', hour), find('second', hour)];
  if (!hour || !minute || !second) return;
  draft.assign('hour', hour);
  draft.assign('minute', minute);
  draft.assign('time', second, 's');
  for (const unit of ['10ms', 'ms', 'ns'] as const) draft.assign('timeFraction', find(unit, second), unit);
}
