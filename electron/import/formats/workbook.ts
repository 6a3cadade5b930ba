import { basename } from 'node:path';
import { UserError } from '../../../shared/text/user-error.ts';
import { isZippedDocument } from './containers.ts';
import type { Format } from './format.ts';

/** An .xlsx file. Its sheets are the tables of one drive, and of a formula only the stored result is read. */
export const workbook: Format = async (content, { mapping }) => {
  if (!isZippedDocument(content)) return undefined;
  const { name, bytes } = content;
  const { readSheets } = await import('../archive/sheets.ts');
  const sheets = (await readSheets(bytes)).filter(({ data }) => data.length > 0);
  const [{ openSheet }, { asOneDrive }] = await Promise.all([
    import('../../../shared/decode/tables/open-sheet.ts'),
    import('../../../shared/decode/tables/open-rows.ts'),
  ]);
  const opened = sheets.flatMap(
    ({ sheet, data }) =>
      openSheet(sheets.length > 1 ? `${basename(name)}/${sheet}` : basename(name), data, mapping) ?? [],
  );
  if (opened.length === 0)
    throw new UserError(`${name} is a workbook, but none of its sheets holds a table of numbers.`);
  const { tables, passedOver, role, read } = asOneDrive(opened);
  return {
    format: 'workbook',
    role,
    bytes,
    // One table can be mapped in the window, also if none of its columns is known.
    table: tables.length > 1 ? undefined : (tables[0] ?? opened[0]),
    decode(_chunks, sink) {
      if (passedOver.length > 0) sink.warn(`Passed over, as holding nothing that is read: ${passedOver.join(', ')}.`);
      read(sink);
    },
  };
};
