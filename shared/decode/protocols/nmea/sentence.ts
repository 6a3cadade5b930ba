const COMMA = 0x2c;
const STAR = 0x2a;
const DOT = 0x2e;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const MOST_FIELDS = 64;
const LONGEST_KEY_BYTES = 5;
/** On each side of the point, so that both fit in 32 bits. */
const MOST_DIGITS = 9;
const PADDED_NUMBER = /^ *[+-]?(\d+\.?\d*|\.\d+) *$/;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const STAR_ALONE = sentenceStops(() => false);

/** For `Sentence.load`: 1 for the star, and for each byte that `breaksIn`. */
export function sentenceStops(breaksIn: (byte: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(byte === STAR || breaksIn(byte)));
}

export type Checksum = 'good' | 'bad' | 'absent';

/** One sentence's fields, read in place: a day of NMEA is too many fields to make strings of. Field 0 is the address. */
export class Sentence {
  fieldCount = 0;
  checksum: Checksum = 'absent';
  /** Just past the sentence, its checksum included. */
  end = 0;
  /** Set by any read that finds something other than what the field must hold. */
  malformed = false;
  private bytes: Uint8Array = new Uint8Array(0);
  private readonly starts = new Int32Array(MOST_FIELDS + 1);
  /** Of each field that is a plain number, and NaN for the others. */
  private readonly values = new Float64Array(MOST_FIELDS);

  /** `start` is just past the `$`. Any of the `stops`, which are no part of a number, but the star gives a bad checksum. */
  load(bytes: Uint8Array, start: number, end: number, stops: Uint8Array = STAR_ALONE): void {
    const { starts, values } = this;
    let sum = 0;
    let count = 0;
    let at = start;
    // One pass sums, splits and converts: going over each field again would take half as long again.
    for (; ; at++) {
      const first = at;
      let whole = 0;
      let fraction = 0;
      let byte = bytes[at];
      if (at < end && (byte === MINUS || byte === PLUS)) {
        sum ^= byte;
        byte = bytes[++at];
      }
      for (; at < end && (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) {
        whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
        sum ^= byte;
      }
      const dot = at;
      if (at < end && byte === DOT) {
        sum ^= DOT;
        for (byte = bytes[++at]; at < end && (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) {
          fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
          sum ^= byte;
        }
      }
      const past = at;
      for (; at < end && (byte !== COMMA || count === MOST_FIELDS - 1) && stops[byte] === 0; byte = bytes[++at])
        sum ^= byte;
      const decimals = at - dot - 1;
      if (at > past || at === first || dot - first > MOST_DIGITS || decimals > MOST_DIGITS || bytes[at - 1] < ZERO)
        values[count] = Number.NaN;
      else {
        const value = decimals < 0 ? whole : (whole * POWERS_OF_TEN[decimals] + fraction) / POWERS_OF_TEN[decimals];
        values[count] = bytes[first] === MINUS ? -value : value;
      }
      starts[count++] = first;
      if (at === end || bytes[at] !== COMMA) break;
      sum ^= COMMA;
    }
    starts[count] = at + 1;
    if (this.bytes !== bytes) this.bytes = bytes;
    this.fieldCount = count;
    this.malformed = false;
    this.end = Math.min(at + 3, end);
    if (at === end) this.checksum = 'absent';
    else if (at + 3 > end || bytes[at] !== STAR) this.checksum = 'bad';
    else this.checksum = hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) === sum ? 'good' : 'bad';
  }

  length(field: number): number {
    return field < this.fieldCount ? this.starts[field + 1] - this.starts[field] - 1 : 0;
  }

  text(field: number): string {
    const length = this.length(field);
    if (length === 1) return String.fromCharCode(this.bytes[this.starts[field]]);
    let text = '';
    for (let i = 0; i < length; i++) {
      text += String.fromCharCode(this.bytes[this.starts[field] + i]);
    }
    return text;
  }

  /** Stands for an address of up to five capitals or digits without making a string of it. −1 for any other. */
  addressKey(): number {
    const { bytes, starts } = this;
    let key = starts[1] - starts[0] - 1 > LONGEST_KEY_BYTES ? -1 : 0;
    for (let at = starts[0]; key >= 0 && at < starts[1] - 1; at++)
      key = bytes[at] > 0x20 && bytes[at] < 0x60 ? (key << 6) | (bytes[at] - 0x20) : -1;
    return key;
  }

  /** NaN for anything but a plain number, which does not count as malformed. */
  plainNumber(field: number): number {
    return field < this.fieldCount ? this.values[field] : Number.NaN;
  }

  /** The field's one letter, which must be among `allowed`; or the empty text. */
  letter(field: number, allowed: string): string {
    const length = this.length(field);
    if (length === 0) return '';
    const byte = this.bytes[this.starts[field]];
    let found = 0;
    while (found < allowed.length && allowed.charCodeAt(found) !== byte) found++;
    if (length > 1 || found === allowed.length) this.malformed = true;
    return String.fromCharCode(byte);
  }

  /** NaN for an empty field: an empty course is not north. */
  number(field: number): number {
    if (field >= this.fieldCount) return Number.NaN;
    const value = this.values[field];
    return Number.isNaN(value) && this.length(field) > 0 ? this.unusualNumber(field) : value;
  }

  private unusualNumber(field: number): number {
    const text = this.text(field);
    if (/^ +$/.test(text)) return Number.NaN;
    return PADDED_NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : this.reject();
  }

  numberWithin(field: number, least: number, most: number): number {
    const value = this.number(field);
    return value < least || value > most ? this.reject() : value;
  }

  /**
   * For a field that the sentence can do without. Under a good checksum an odd value is the device's own, and costs
   * only that field. Without one it may be damage, and costs the sentence.
   */
  optional(field: number, least: number, most: number): number {
    const { malformed } = this;
    const value = this.number(field);
    if (this.checksum === 'good') this.malformed = malformed;
    return value >= least && value <= most ? value : Number.NaN;
  }

  /** An optional angle followed by E or W, as positive east. */
  eastPositiveDeg(field: number): number {
    const angleDeg = this.optional(field, -180, 180);
    const side = this.optionalLetter(field + 1, 'EW');
    if (side === '') return angleDeg === 0 ? 0 : Number.NaN;
    return side === 'W' ? -Math.abs(angleDeg) : angleDeg;
  }

  /** See `optional`. A number in a letter's place shows that decimal commas have moved the fields. */
  optionalLetter(field: number, allowed: string): string {
    const { malformed } = this;
    this.malformed = false;
    const letter = this.letter(field, allowed);
    const odd = this.malformed;
    this.malformed = malformed || (odd && (this.checksum !== 'good' || /\d/.test(this.text(field))));
    return odd ? '' : letter;
  }

  hasDecimalPoint(field: number): boolean {
    return this.text(field).includes('.');
  }

  /** Decimal commas show as extra fields, and a cut line as missing ones. Spare empty ones are a device's habit. */
  expectFields(least: number, most: number): void {
    if (this.fieldCount - 1 < least) this.malformed = true;
    for (let field = most + 1; field < this.fieldCount; field++)
      if (this.length(field) > 0 || !this.hasDecimalPoint(1)) this.malformed = true;
  }

  reject(): number {
    this.malformed = true;
    return Number.NaN;
  }
}

function hexDigit(byte: number): number {
  if (byte >= ZERO && byte <= ZERO + 9) return byte - ZERO;
  const lowerCase = byte | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x66 ? lowerCase - 0x57 : Number.NaN;
}

/** A whole sentence with its checksum and line end, from what stands between `$` and `*`. */
export function formatSentence(body: string): string {
  let sum = 0;
  for (let i = 0; i < body.length; i++) sum ^= body.charCodeAt(i);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}
