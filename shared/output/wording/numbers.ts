export const UNKNOWN = '–';

/** Such as `4:07` or `1:04:07`. */
export function clockText(durationS: number): string {
  const wholeS = Math.max(0, Math.floor(durationS));
  const [hours, minutes, seconds] = [Math.floor(wholeS / 3600), Math.floor(wholeS / 60) % 60, wholeS % 60];
  const two = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${two(minutes)}:${two(seconds)}` : `${minutes}:${two(seconds)}`;
}

/** A direction to a tenth of a degree. 359.97° reads 0.0°, never 360.0°. */
export function bearingText(angleDeg: number): string {
  return Number.isNaN(angleDeg) ? UNKNOWN : `${((Math.round(angleDeg * 10) % 3600) / 10).toFixed(1)}°`;
}

/** Always with a sign, so that the digits stay in place as it changes. */
export function signedText(value: number, decimals: number, unit = '°'): string {
  if (Number.isNaN(value)) return UNKNOWN;
  const digits = Math.abs(value).toFixed(decimals);
  return `${value < 0 && Number(digits) > 0 ? '−' : '+'}${digits}${unit}`;
}

/** By hand, since the first use of `Intl` takes 20 ms. */
export function countText(count: number): string {
  return count.toFixed(0).replace(/\d(?=(\d{3})+$)/g, '$&,');
}

/** Such as "1 pair" or "2,400 pairs". */
export function counted(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function byteText(bytes: number): string {
  if (bytes < 1e3) return `${Math.round(bytes)} B`;
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

/** Such as "a, b and c". By hand, since the first use of `Intl` takes 20 ms. */
export function listText(items: string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}
