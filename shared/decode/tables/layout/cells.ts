import { wrap180Deg } from '../../../math/series/angles.ts';
import type { Meaning } from './header-rules.ts';

const LONGEST_NUMBER_CHARACTERS = 64;
const NO_VALUE = /^(|[+-]?nan|n\/?a|null|none|nil|-+|#n\/a)$/i;
const UNIT_AFTER_NUMBER = /(?<=\d)\s*([a-zμ°%][a-zμ°/]*)$/i;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const THOUSANDS_COMMAS = /^[+-]?[1-9]\d{0,2}(,\d{3})+$/;
const SEXAGESIMAL =
  /^([NSEW+-])?\s*(\d+(?:\.\d+)?)(?:[°d:\s]+(\d+(?:\.\d+)?))?(?:['′m:\s]+(\d+(?:\.\d+)?))?[°'′"″\s]*([NSEW])?$/i;

/** Whether the cell says that there is no value, as opposed to being unreadable. */
export function isBlank(cell: string | undefined): boolean {
  return cell === undefined || NO_VALUE.test(cell.trim());
}

/** A number as programs and spreadsheets write it, or NaN. `decimalComma` settles only 1,234. */
export function parseNumber(cell: string | undefined, decimalComma: boolean): number {
  if (!cell || cell.length > LONGEST_NUMBER_CHARACTERS) return Number.NaN;
  const value = Number(cell);
  if (value === 0) return cell.trim() === '' ? Number.NaN : 0;
  if (Number.isFinite(value)) return value;
  const text = withDecimalPoint(withLeadingSign(tidy(cell).replace(UNIT_AFTER_NUMBER, '')), decimalComma);
  const spelled = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(spelled) ? spelled : Number.NaN;
}

/** Also with a hemisphere letter, and as degrees, minutes and seconds. */
export function parseCoordinate(cell: string | undefined, decimalComma: boolean): number {
  if (!cell || cell.length > LONGEST_NUMBER_CHARACTERS) return Number.NaN;
  const match = Number.isNaN(Number(cell)) && SEXAGESIMAL.exec(tidy(cell).replace(',', '.'));
  if (!match) return parseNumber(cell, decimalComma);
  const [, before = '', degrees, minutes = 0, seconds = 0, after = ''] = match;
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return /[SW-]/i.test(before + after) ? -size : size;
}

/** The `km/h` of `12.5 km/h`, or the empty text. */
export function unitInCell(cell: string): string {
  return cell.length > LONGEST_NUMBER_CHARACTERS ? '' : (UNIT_AFTER_NUMBER.exec(tidy(cell))?.[1] ?? '');
}

/** Whether a table's numbers are written with decimal commas, by those cells that can be read only one way. */
export function usesDecimalComma(rows: string[][]): boolean {
  let balance = 0;
  for (const cell of rows.flat()) {
    if (/^\s*[+-]?\d+\.\d+\s*$/.test(cell)) balance--;
    else if (/^\s*[+-]?\d{1,3}(,\d{3})+(,\d{3}|\.\d+)\s*$/.test(cell)) return false;
    else if (/^\s*[+-]?\d+,\d+\s*$/.test(cell)) balance++;
  }
  return balance > 0;
}

function tidy(cell: string): string {
  return cell.replace('º', '°').normalize('NFKC').replace(/[−–]/, '-').trim();
}

/** Accountants write (1.5) or 1.5- for −1.5. */
function withLeadingSign(text: string): string {
  return text.replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
}

function withDecimalPoint(spaced: string, decimalComma: boolean): string {
  const text = spaced.replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, '');
  const [comma, point] = [text.lastIndexOf(','), text.lastIndexOf('.')];
  if (comma < 0) return decimalComma && /^[+-]?\d{1,3}(\.\d{3}){2,}$/.test(text) ? text.replaceAll('.', '') : text;
  if (point > comma) return THOUSANDS_COMMAS.test(text.slice(0, point)) ? text.replaceAll(',', '') : text;
  const grouped = THOUSANDS_COMMAS.test(text) && (!decimalComma || text.indexOf(',') < comma);
  return grouped ? text.replaceAll(',', '') : text.replaceAll('.', '').replace(',', '.');
}

/** Runs of nines, the ends of integer ranges, and the HMC5883's mark of an overflow. */
const SENTINEL = /^-?(9{3,}(\.9+)?|99\.9+|32767|32768|65535|655\.35|6553\.5|214748364[78]|4294967295)$|^-4096$/;
/** A sentinel that the other values come this near may be a measurement. */
const LEAST_RATIO = 1.25;
const MOST_BEYOND_A_TURN = 2;
const FAR_FROM_NORTH_DEG = 30;
const LEAST_LEAPING_SHARE = 0.6;
/** A heading that is logged so rarely that it leaps anyway shows nothing by leaping to zero. */
const MOST_WIDE_STEP_SHARE = 0.1;
const CLOCKS: (Meaning | undefined)[] = ['time', 'date', 'gpsWeek', 'gpsTow'];
/** The zeros of a course are checked later, against the positions. */
const HEADINGS: (Meaning | undefined)[] = ['heading', 'compassHeading', 'azimuth', 'yaw'];

/** The texts that stand for "unknown" in a column of numbers, whose cells are in order. */
export function findPlaceholders(cells: string[], decimalComma: boolean, meaning: Meaning | undefined): Set<string> {
  if (CLOCKS.includes(meaning)) return new Set();
  const values = cells.map((cell) => parseNumber(cell, decimalComma));
  const isHeading = HEADINGS.includes(meaning);
  const found = new Set(sentinels(values));
  if (isHeading || meaning === 'course') for (const value of beyondTurn(values)) found.add(value);
  if (isHeading && leapsToZero(values)) found.add(0);
  return new Set(found.size > 0 ? cells.filter((_, i) => found.has(values[i])) : []);
}

function sentinels(values: number[]): number[] {
  const found = new Set<number>();
  let largestOther = 0;
  for (const value of values) {
    if (!(Math.abs(value) > largestOther) || found.has(value)) continue;
    if (SENTINEL.test(String(value))) found.add(value);
    else largestOther = Math.abs(value);
  }
  return [...found].filter((value) => Math.abs(value) > LEAST_RATIO * largestOther);
}

/** AIS has 511 for no heading, and other loggers 361. */
function beyondTurn(values: number[]): Set<number> {
  const beyond = new Set(values.filter((value) => Math.abs(value) > 360));
  const rare = beyond.size > 0 && beyond.size <= MOST_BEYOND_A_TURN && new Set(values).size > 2 * beyond.size + 1;
  return rare ? beyond : new Set();
}

/** A heading reaches north by way of the angles near it. One that leaps there for good is a dead compass, and stays. */
function leapsToZero(values: number[]): boolean {
  let [edges, leaps, wide] = [0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    const far = Math.abs(wrap180Deg(values[i] - values[i - 1])) > FAR_FROM_NORTH_DEG;
    if ((values[i] === 0) === (values[i - 1] === 0)) wide += Number(far);
    else [edges, leaps] = [edges + 1, leaps + Number(far)];
  }
  const steady = wide < MOST_WIDE_STEP_SHARE * values.filter(Boolean).length;
  return steady && leaps >= LEAST_LEAPING_SHARE * edges && (leaps > 1 || (leaps === 1 && values[0] === 0));
}
