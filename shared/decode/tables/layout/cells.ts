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
