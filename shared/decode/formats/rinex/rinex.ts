import type { Decoder, RecordSink } from '../../../model/sink.ts';
import type { LogRecords } from '../log/log-records.ts';
import { DAMAGED_RECORD, hasLabel, type LineReader } from './fields.ts';
import { navigationReader } from './navigation-reader.ts';
import { words } from './observation-header.ts';
import { observationReader } from './observation-reader.ts';

const FIRST_LABEL = 'RINEX VERSION / TYPE';
const COMPACT_LABEL = 'CRINEX VERS';
/** Longer than a record of 999 observation types. */
const LONGEST_LINE = 16384;
const LINE_END = /\r\n?|\n/;
/** What the type letter of a navigation file says of its system. `N` leaves that to the next field. */
const NAVIGATION_SYSTEMS: Record<string, string> = { N: '', G: 'R', H: 'S', L: 'E', E: 'E', J: 'J', C: 'C' };

/** Whether a file that begins with this text is RINEX. */
export function isLog(head: string): boolean {
  const firstLine = head.split(LINE_END, 8).find((line) => line.trim()) ?? '';
  return hasLabel(firstLine, FIRST_LABEL) || hasLabel(firstLine, COMPACT_LABEL);
}

export function readLog(chunks: Iterable<Uint8Array>, { sink }: LogRecords): void {
  const decoder = createRinexDecoder(sink);
  for (const chunk of chunks) decoder.push(chunk, Number.NaN);
  decoder.finish();
}

/** Observation and navigation files of versions 2 to 4, also several joined end to end. */
export function createRinexDecoder(sink: RecordSink): Decoder {
  /** One character for each byte, because fields are found by column. */
  const characters = new TextDecoder('latin1');
  let reader: LineReader | undefined;
  let [rest, inHeader, compact] = ['', false, false];

  function readLine(line: string): void {
    if (line[60] === 'C' && hasLabel(line, COMPACT_LABEL)) {
      compact = true;
      sink.warn('A RINEX file is Hatanaka-compressed (CRINEX). Expand it with crx2rnx, and open the result.');
    } else if (compact) return;
    else if ((!reader || line[60] === 'R') && hasLabel(line, FIRST_LABEL)) {
      reader?.finish();
      // Counting back from the label passes over a byte-order mark.
      [reader, inHeader] = [readerFor(line.slice(line.indexOf(FIRST_LABEL) - 60), sink), true];
    } else if (!reader) sink.skipped(DAMAGED_RECORD, line.length);
    else if (!inHeader) reader.body(line);
    else if (line.includes('END OF HEADER')) inHeader = false;
    else reader.header?.(line);
  }

  return {
    push(bytes) {
      const text = rest + characters.decode(bytes);
      // A carriage return at the very end may be half of a line ending.
      const held = text.endsWith('\r') ? '\r' : '';
      const lines = text.slice(0, text.length - held.length).split(text.includes('\r') ? LINE_END : '\n');
      rest = (lines.pop() ?? '').slice(0, LONGEST_LINE) + held;
      for (const line of lines) readLine(line);
    },
    finish() {
      if (rest) readLine(rest.replace('\r', ''));
      rest = '';
      reader?.finish();
      if (reader && inHeader)
        sink.warn('A RINEX file has no END OF HEADER line, so it is cut short or damaged. Copy or convert it again.');
    },
  };
}

function readerFor(firstLine: string, sink: RecordSink): LineReader | undefined {
  const version = Number(firstLine.slice(0, 9));
  const type = firstLine[20].toUpperCase();
  const system = 'GRECJ'.includes(firstLine[40]) ? firstLine[40] : 'G';
  const known = version >= 2 && version < 5;
  if (known && type === 'O') return observationReader(sink, version, system);
  if (known && type in NAVIGATION_SYSTEMS && !firstLine.includes('CLOCK'))
    return navigationReader(sink, version, NAVIGATION_SYSTEMS[type] || system);
  const what = words(firstLine.slice(0, 40).replace(/[^ -~]/g, '?')).join(' ');
  sink.warn(`RINEX "${what}" cannot be read. Give observation or navigation files of version 2, 3 or 4.`);
  return undefined;
}
