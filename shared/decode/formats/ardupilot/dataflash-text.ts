import { commaCells, logLines } from '../log/log-lines.ts';
import type { LogRecords } from '../log/log-records.ts';
import { cellNumber, type Fields } from '../log/scalars.ts';
import { type Message, readMessages } from './messages.ts';

/** A .log file, as Mission Planner converts it: the same messages, one to a line, already scaled. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  readMessages(messagesIn(chunks, records), records);
}

function* messagesIn(chunks: Iterable<Uint8Array>, { damage }: LogRecords): Generator<Message> {
  const layouts = new Map<string, { names: string[]; hasText: boolean }>();
  for (const { text, ended } of logLines(chunks)) {
    const [type, ...cells] = commaCells(text);
    const { names, hasText } = layouts.get(type) ?? {};
    const numbers = cells.map(cellNumber);
    const isDamaged = (cell: string, i: number): boolean =>
      Number.isNaN(numbers[i]) && !/^(|[-+]?(nan|inf\w*|∞))$/i.test(cell);
    const fields: Fields = (name) => numbers[names?.indexOf(name) ?? -1] ?? Number.NaN;
    if (type === 'FMT')
      layouts.set(cells[2], { names: cells.slice(4).filter(Boolean), hasText: /[nNZaM]/.test(cells[3]) });
    else if (!names) yield { type: 'other line', fields, text };
    else if (!hasText && (cells.findLastIndex(Boolean) !== names.length - 1 || cells.some(isDamaged)))
      damage.line(text, ended);
    else if (type === 'PARM') yield { type, fields, text: cells[names.indexOf('Name')] ?? '' };
    else yield { type, fields, text: type === 'MSG' ? text : undefined };
  }
}
