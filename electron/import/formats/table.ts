import { basename } from 'node:path';
import type { Format } from './format.ts';

export const table: Format = async ({ name, head, isText, asUtf8 }, { mapping }) => {
  if (!isText || isMostlySentences(head)) return undefined;
  const { openTable } = await import('../../../shared/protocols/table/open-table.ts');
  const { text, encoding } = await asUtf8();
  const opened = openTable(basename(name), () => text.chunks(), mapping);
  if (!opened) return undefined;
  const { plan, role, read } = opened;
  // With a column that we know, such as a time, it is a table that lacks a mapping and not a compass's lines of numbers.
  const doubtful = plan.problem !== undefined && plan.mapped.size === 0 && plan.missing.length === 0;
  return { format: 'table', role, bytes: text, encoding, doubtful, table: opened, decode: read };
};

/** Spares a plain NMEA log the loading of the table reader. */
function isMostlySentences(head: string): boolean {
  const lines = head.split(/[\r\n]+/);
  return lines.filter((line) => /^\s*"?[$!\\]/.test(line)).length > lines.length / 2;
}
