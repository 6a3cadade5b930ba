import { basename } from 'node:path';
import type { Format, Reading } from './format.ts';

export const table: Format = async ({ name, head, isText, asUtf8 }, { mapping, headingField }) => {
  if (!isText || isMostlySentences(head)) return undefined;
  const { openTable } = await import('../../../shared/decode/tables/open-table.ts');
  const { readTable } = await import('../../../shared/decode/tables/read-table.ts');
  const { text, encoding } = await asUtf8();
  const opened = openTable(basename(name), () => text.chunks(), mapping);
  if (!opened) return undefined;
  const { plan, role } = opened;
  // With no header that we know and none that the user named, it may be a log with a time stamp before each line.
  const named = Object.values(mapping?.columns ?? {}).some((choice) => choice && !plan.missing.includes(choice.column));
  const isShortLog = role === null && !plan.survey.layout.note && /^\$\w+,.*\*\w\w/m.test(head);
  const guessed = role !== null && headingField === undefined && !plan.mapped.has('sentence');
  const doubtful =
    !named && (isShortLog || (!guessed && plan.survey.columns.every(({ meaning }) => meaning === undefined)));
  const decode: Reading['decode'] = (chunks, sink) => readTable(opened, sink, chunks);
  return { format: 'table', role, bytes: text, encoding, doubtful, table: opened, decode };
};

/** Spares a plain NMEA log the loading of the table reader. One that a spreadsheet has split or padded needs it. */
function isMostlySentences(head: string): boolean {
  const lines = head.split(/[\r\n]+/).filter((line) => !line.startsWith('#'));
  if (/^"?\$[A-Z]{5}"?[;\t]|\*\w\w"?,,/m.test(head)) return false;
  return lines.filter((line) => /^\s*"?[$!\\]/.test(line)).length > lines.length / 2;
}
