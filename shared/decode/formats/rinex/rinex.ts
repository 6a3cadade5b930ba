import type { Decoder, RecordSink } from '../../../model/sink.ts';
import { DAMAGED_RECORD, hasLabel, type LineReader } from './fields.ts';
import { NavigationReader } from './navigation-reader.ts';
import { ObservationReader } from './observation-reader.ts';

const FIRST_LABEL = 'RINEX VERSION / TYPE';
const COMPACT_LABEL = 'CRINEX VERS';
/** Longer than a record of 999 observation types. */
const LONGEST_LINE = 16384;
const LINE_END = /\r\n?|\n/;
/** What the type letter of a navigation file says of its system. `N` leaves that to the next field. */
const NAVIGATION_SYSTEMS: Record<string, string> = { N: '', G: 'R', H: 'S', L: 'E', E: 'E', J: 'J', C: 'C' };

/** Whether a file that begins with this text is RINEX. */
export function isRinex(head: string): boolean {
  const firstLine = head.split(LINE_END, 8).find((line) => line.trim()) ?? '';
  return hasLabel(firstLine, FIRST_LABEL) || hasLabel(firstLine, COMPACT_LABEL);
}

/** Observation and navigation files of versions 2 to 4, also several joined end to end. */
export function createRinexDecoder(sink: RecordSink): Decoder {
  return new RinexDecoder(sink);
}

class RinexDecoder implements Decoder {
  private readonly sink: RecordSink;
  /** One character for each byte, because fields are found by column. */
  private readonly characters = new TextDecoder('latin1');
  private rest = '';
  private reader: LineReader | undefined;
  private inHeader = false;
  private compact = false;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  push(bytes: Uint8Array): void {
    const text = this.rest + this.characters.decode(bytes);
    // A carriage return at the very end may be half of a line ending.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(text.includes('\r') ? LINE_END : '\n');
    this.rest = (lines.pop() ?? '').slice(0, LONGEST_LINE) + held;
    for (const line of lines) this.readLine(line);
  }

  finish(): void {
    if (this.rest) this.readLine(this.rest.replace('\r', ''));
    this.rest = '';
    this.reader?.finish();
    if (this.reader && this.inHeader) {
      this.sink.warn(
        'A RINEX file has no END OF HEADER line, so it is cut short or damaged. Copy or convert it again.',
      );
    }
  }

  private readLine(line: string): void {
    if (line[60] === 'C' && hasLabel(line, COMPACT_LABEL)) this.refuseCompact();
    else if (this.compact) return;
    else if ((!this.reader || line[60] === 'R') && hasLabel(line, FIRST_LABEL)) this.begin(line);
    else if (!this.reader) this.sink.skipped(DAMAGED_RECORD, line.length);
    else if (!this.inHeader) this.reader.body(line);
    else if (line.includes('END OF HEADER')) this.inHeader = false;
    else this.reader.header(line);
  }

  private refuseCompact(): void {
    this.compact = true;
    this.sink.warn('A RINEX file is Hatanaka-compressed (CRINEX). Expand it with crx2rnx, and open the result.');
  }

  private begin(firstLine: string): void {
    this.reader?.finish();
    // Counting back from the label passes over a byte-order mark.
    const line = firstLine.slice(firstLine.indexOf(FIRST_LABEL) - 60);
    const version = Number(line.slice(0, 9));
    const type = line[20].toUpperCase();
    const system = 'GRECJ'.includes(line[40]) ? line[40] : 'G';
    const known = version >= 2 && version < 5;
    this.inHeader = true;
    if (known && type === 'O') this.reader = new ObservationReader(this.sink, version, system);
    else if (known && type in NAVIGATION_SYSTEMS && !line.includes('CLOCK')) {
      this.reader = new NavigationReader(this.sink, version, NAVIGATION_SYSTEMS[type] || system);
    } else {
      this.reader = undefined;
      const what = line
        .slice(0, 40)
        .replace(/[^ -~]/g, '?')
        .trim()
        .replace(/ +/g, ' ');
      this.sink.warn(`RINEX "${what}" cannot be read. Give observation or navigation files of version 2, 3 or 4.`);
    }
  }
}
