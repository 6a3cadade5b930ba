const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/** A number as a person types it, with a decimal point or comma. NaN for anything else, the empty text included. */
export function parseTypedNumber(text: string): number {
  const trimmed = text.trim().replace('−', '-');
  return DECIMAL.test(trimmed) ? Number(trimmed.replace(',', '.')) : Number.NaN;
}
