import { textLines } from '../../../text/text-lines.ts';
import type { LogRecords } from '../log/log-records.ts';
import { hasLabel } from '../rinex/fields.ts';
import { createRinexDecoder } from '../rinex/rinex.ts';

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
const OLD = { satellitesPerLine: 12, valuesPerLine: 5, clockAt: 68 };

interface Satellite {
  arcs: (Arc | undefined)[];
  flags: string;
}

export function readLog(chunks: Iterable<Uint8Array>, { name, sink }: LogRecords): void {
  const [decoder, encoder] = [createRinexDecoder(sink), new TextEncoder()];
  const onLoss = (): void =>
    sink.warn(`${name} is cut off or damaged. Each epoch builds on the last, so those after the fault are lost.`);
  for (const text of expandCompactRinex(chunks, onLoss)) decoder.push(encoder.encode(text), Number.NaN);
  decoder.finish();
}

/**
 * Gives the RINEX text of a compact file, by Hatanaka (2008), "A Compression Format and Tools for GNSS Observation Data".
 * Every value builds on the epoch before, so damage costs all epochs up to the next that starts afresh.
 */
export function* expandCompactRinex(chunks: Iterable<Uint8Array>, onLoss: () => void): Generator<string> {
  const lines = textLines(chunks);
  let version: 1 | 3 | undefined;
  /** By system. RINEX 2 has one count for all, under the empty name. */
  let typeCounts = new Map<string, number>();
  let epochLine: string | undefined;
  let clock: Arc | null | undefined;
  let satellites = new Map<string, Satellite>();

  for (let line = next(); line !== undefined; line = next()) {
    if (hasLabel(line, 'CRINEX VERS')) {
      [version, typeCounts, epochLine] = [Number.parseFloat(line) < 2 ? 1 : 3, new Map(), undefined];
      yield header();
      // Version 3 reserves lines that begin with an ampersand, and DOS ends a file with a control character.
    } else if (version && line !== '' && line !== '\x1a' && !(version === 3 && line[0] === '&')) {
      const text = epoch(line, LAYOUTS[version]);
      if (text === undefined) onLoss();
      else yield text;
    }
  }

  function next(): string | undefined {
    const { done, value } = lines.next();
    if (!done && !value.ended && value.text.trim() !== '') onLoss();
    return done || !value.ended ? undefined : value.text.trimEnd();
  }

  function header(): string {
    let text = '';
    for (let line = next(); line !== undefined; line = next()) {
      if (!hasLabel(line, 'CRINEX PROG')) text += headerLine(line);
      if (line.includes('END OF HEADER')) break;
    }
    return text;
  }

  function headerLine(line: string): string {
    if (hasLabel(line, '# / TYPES OF OBSERV') && line[5] !== ' ') typeCounts.set('', +line.slice(0, 6));
    if (hasLabel(line, 'SYS / # / OBS TYPES') && line[0] !== ' ') typeCounts.set(line[0], +line.slice(3, 6));
    return `${line}\n`;
  }

  /** Undefined for an epoch that is damaged, or that builds on one that was. */
  function epoch(changes: string, { fresh, flagAt, satellitesAt, shape }: (typeof LAYOUTS)[1]): string | undefined {
    if (changes[0] === fresh) [epochLine, clock, satellites] = ['', undefined, new Map()];
    if (epochLine === undefined) return undefined;
    const line = applyTextChanges(epochLine, changes);
    const count = Number(line.slice(flagAt + 1, flagAt + 4));
    epochLine = undefined;
    if (Number(line[flagAt]) > 1)
      return `${line.trimEnd()}\n${Array.from({ length: count }, () => headerLine(next() ?? '')).join('')}`;
    if (!shape.test(line)) return undefined;
    const names = line.slice(satellitesAt).match(/.{3}/g)?.slice(0, count) ?? [];
    const clockField = next();
    clock = clockField ? continueArc(clock ?? undefined, clockField) : undefined;
    if (names.length < count || clockField === undefined || clock === null) return undefined;
    const written = epochLines(line.slice(0, satellitesAt), names, clock?.terms[0]);
    const before = satellites;
    satellites = new Map();
    for (const name of names) {
      const satellite = before.get(name) ?? { arcs: [], flags: '' };
      satellites.set(name, satellite);
      const values = valuesOf(satellite, next(), typeCounts.get(version === 1 ? '' : name[0]));
      if (!values) return undefined;
      written.push(...(version === 3 ? [name + values.join('')] : inGroups(values, OLD.valuesPerLine)));
    }
    epochLine = line;
    return `${written.map((each) => each.trimEnd()).join('\n')}\n`;
  }

  function epochLines(start: string, names: string[], offset: number | undefined): string[] {
    if (version === 3) return [offset === undefined ? start : start + fixedPoint(offset, 15, 12)];
    const [first = '', ...rest] = inGroups(names, OLD.satellitesPerLine);
    return [
      (start + first).padEnd(OLD.clockAt) + (offset === undefined ? '' : fixedPoint(offset, 12, 9)),
      ...rest.map((group) => ' '.repeat(start.length) + group),
    ];
  }

  /** A line has one field for each type, parted by single blanks, and then the changes to the flags. */
  function valuesOf(satellite: Satellite, line: string | undefined, typeCount = 0): string[] | undefined {
    const fields = line?.split(' ');
    if (!fields || !typeCount || typeCount > 999) return undefined;
    const flags = [...applyTextChanges(satellite.flags, fields.slice(typeCount).join(' ')).padEnd(2 * typeCount)];
    if (flags.length > 2 * typeCount) return undefined;
    const values: string[] = [];
    for (let type = 0; type < typeCount; type++) {
      const arc = fields[type] ? continueArc(satellite.arcs[type], fields[type]) : undefined;
      if (arc === null) return undefined;
      satellite.arcs[type] = arc;
      if (!arc && version === 1) flags.fill(' ', 2 * type, 2 * type + 2);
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
