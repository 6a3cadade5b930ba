import { textLines } from '../../../text/text-lines.ts';

/** A blank is unchanged, and an ampersand is a blank. */
function applyTextChanges(before: string, changes: string): string {
  let text = '';
  for (let i = 0; i < changes.length; i++) {
    text += changes[i] === '&' ? ' ' : changes[i] === ' ' ? (before[i] ?? ' ') : changes[i];
  }
  return text + before.slice(changes.length);
}

/** One quantity over the epochs: its last value, then its differences of rising order. */
interface Arc {
  order: number;
  terms: number[];
}

/** `3&123` begins an arc of order 3, and a plain number continues one. Null for a field that can do neither. */
function continueArc(arc: Arc | undefined, field: string): Arc | null {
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
function fixedPoint(units: number, width: number, decimals: number): string {
  const digits = String(Math.abs(units)).padStart(decimals, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.padStart(width);
}

/** Where an epoch's line has its parts: in compact version 1, for RINEX 2, and in version 3, for RINEX 3 and 4. */
const LAYOUTS = {
  1: { fresh: '&', flagAt: 28, satellitesAt: 32, shape: /^ [ \d]\d( [ \d]\d){5}\.\d{7} {2}\d[ \d]{2}\d/ },
  3: { fresh: '>', flagAt: 31, satellitesAt: 41, shape: /^> \d{4}( [ \d]\d){5}\.\d{7} {2}\d[ \d]{2}\d/ },
};
const LABEL_AT = 60;
const OLD = { satellitesPerLine: 12, valuesPerLine: 5, clockAt: 68 };

interface Satellite {
  arcs: (Arc | undefined)[];
  flags: string;
}

/**
 * Gives the RINEX text of a compact file, by Hatanaka (2008), "A Compression Format and Tools for GNSS Observation Data".
 * Every value builds on the epoch before, so damage costs all epochs up to the next that starts afresh.
 */
export function* expandCompactRinex(chunks: Iterable<Uint8Array>, onLoss: () => void): Generator<string> {
  const lines = textLines(chunks);
  const next = (): string | undefined => {
    const { done, value } = lines.next();
    if (!done && !value.ended && value.text.trim() !== '') onLoss();
    return done || !value.ended ? undefined : value.text.trimEnd();
  };
  try {
    let expander: Expander | undefined;
    for (let line = next(); line !== undefined; line = next()) {
      if (line.includes('CRINEX VERS', LABEL_AT)) {
        expander = new Expander(Number.parseFloat(line) < 2 ? 1 : 3, next);
        yield expander.header();
      } else if (expander?.beginsEpoch(line)) {
        const text = expander.epoch(line);
        if (text === undefined) onLoss();
        else yield text;
      }
    }
  } finally {
    lines.return(undefined);
  }
}

class Expander {
  private readonly version: 1 | 3;
  private readonly next: () => string | undefined;
  /** By system. RINEX 2 has one count for all, under the empty name. */
  private readonly typeCounts = new Map<string, number>();
  private epochLine: string | undefined;
  private clock: Arc | undefined;
  private satellites = new Map<string, Satellite>();

  constructor(version: 1 | 3, next: () => string | undefined) {
    this.version = version;
    this.next = next;
  }

  header(): string {
    let text = '';
    for (let line = this.next(); line !== undefined; line = this.next()) {
      if (!line.includes('CRINEX PROG', LABEL_AT)) text += this.headerLine(line);
      if (line.includes('END OF HEADER')) break;
    }
    return text;
  }

  /** Version 3 reserves lines that begin with an ampersand, and DOS ends a file with a control character. */
  beginsEpoch(line: string): boolean {
    return line !== '' && line !== '\x1a' && !(this.version === 3 && line[0] === '&');
  }

  /** Undefined for an epoch that is damaged, or that builds on one that was. */
  epoch(changes: string): string | undefined {
    const { fresh, flagAt, shape } = LAYOUTS[this.version];
    if (changes[0] === fresh) [this.epochLine, this.clock, this.satellites] = ['', undefined, new Map()];
    if (this.epochLine === undefined) return undefined;
    const line = applyTextChanges(this.epochLine, changes);
    const count = Number(line.slice(flagAt + 1, flagAt + 4));
    this.epochLine = undefined;
    if (Number(line[flagAt]) > 1) {
      return `${line.trimEnd()}\n${Array.from({ length: count }, () => this.headerLine(this.next() ?? '')).join('')}`;
    }
    const text = shape.test(line) ? this.observations(line, count) : undefined;
    if (text !== undefined) this.epochLine = line;
    return text;
  }

  private headerLine(line: string): string {
    if (line.includes('# / TYPES OF OBSERV', LABEL_AT) && line[5] !== ' ') this.typeCounts.set('', +line.slice(0, 6));
    if (line.includes('SYS / # / OBS TYPES', LABEL_AT) && line[0] !== ' ')
      this.typeCounts.set(line[0], +line.slice(3, 6));
    return `${line}\n`;
  }

  private observations(line: string, count: number): string | undefined {
    const { satellitesAt } = LAYOUTS[this.version];
    const names = line.slice(satellitesAt).match(/.{3}/g)?.slice(0, count) ?? [];
    const clockField = this.next();
    const clock = clockField ? continueArc(this.clock, clockField) : undefined;
    if (names.length < count || clockField === undefined || clock === null) return undefined;
    this.clock = clock;
    const lines = this.epochLines(line.slice(0, satellitesAt), names);
    const before = this.satellites;
    this.satellites = new Map();
    for (const name of names) {
      const satellite = before.get(name) ?? { arcs: [], flags: '' };
      this.satellites.set(name, satellite);
      const values = this.values(satellite, this.typeCounts.get(this.version === 1 ? '' : name[0]));
      if (!values) return undefined;
      if (this.version === 3) lines.push(name + values.join(''));
      else lines.push(...inGroups(values, OLD.valuesPerLine));
    }
    return `${lines.map((each) => each.trimEnd()).join('\n')}\n`;
  }

  private epochLines(start: string, names: string[]): string[] {
    const clock = this.clock?.terms[0];
    if (this.version === 3) return [clock === undefined ? start : start + fixedPoint(clock, 15, 12)];
    const [first = '', ...rest] = inGroups(names, OLD.satellitesPerLine);
    return [
      (start + first).padEnd(OLD.clockAt) + (clock === undefined ? '' : fixedPoint(clock, 12, 9)),
      ...rest.map((group) => ' '.repeat(start.length) + group),
    ];
  }

  /** A line has one field for each type, parted by single blanks, and then the changes to the flags. */
  private values(satellite: Satellite, typeCount: number | undefined): string[] | undefined {
    const fields = this.next()?.split(' ');
    if (!fields || !typeCount || typeCount > 999) return undefined;
    const flags = [...applyTextChanges(satellite.flags, fields.slice(typeCount).join(' ')).padEnd(2 * typeCount)];
    if (flags.length > 2 * typeCount) return undefined;
    const values: string[] = [];
    for (let type = 0; type < typeCount; type++) {
      const arc = fields[type] ? continueArc(satellite.arcs[type], fields[type]) : undefined;
      if (arc === null) return undefined;
      satellite.arcs[type] = arc;
      if (!arc && this.version === 1) flags.fill(' ', 2 * type, 2 * type + 2);
      values.push((arc ? fixedPoint(arc.terms[0], 14, 3) : ' '.repeat(14)) + flags[2 * type] + flags[2 * type + 1]);
    }
    satellite.flags = flags.join('');
    return values;
  }
}

function inGroups(items: string[], size: number): string[] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size).join(''),
  );
}
