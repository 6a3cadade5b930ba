/** A blank is unchanged, and an ampersand is a blank. */
export function applyTextChanges(before: string, changes: string): string {
  let text = '';
  for (let i = 0; i < changes.length; i++) {
    text += changes[i] === '&' ? ' ' : changes[i] === ' ' ? (before[i] ?? ' ') : changes[i];
  }
  return text + before.slice(changes.length);
}

/** One quantity over the epochs: its last value, then its differences of rising order. */
export interface Arc {
  order: number;
  terms: number[];
}

/** `3&123` begins an arc of order 3, and a plain number continues one. Null for a field that can do neither. */
export function continueArc(arc: Arc | undefined, field: string): Arc | null {
  const [, order, digits] = /^(?:(\d)&)?(-?\d{1,15})$/.exec(field) ?? [];
  if (order) return { order: Number(order), terms: [Number(digits)] };
  if (!arc || !digits) return null;
  const { terms } = arc;
  const highest = Math.min(terms.length, arc.order);
  terms[highest] = Number(digits);
  for (let k = highest - 1; k >= 0; k--) terms[k] += terms[k + 1];
  return arc;
}

/** As Fortran writes a whole number of the last decimal's units, with no zero before the point. */
export function fixedPoint(units: number, width: number, decimals: number): string {
  const digits = String(Math.abs(units)).padStart(decimals, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.padStart(width);
}
