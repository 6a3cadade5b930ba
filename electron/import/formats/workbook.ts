import { basename } from 'node:path';
import type { Cell } from '../../../shared/decode/tables/open-rows.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { type ByteSource, readHead } from '../bytes/byte-source.ts';
import { isZippedDocument } from './containers.ts';
import type { Format } from './format.ts';

/** A workbook is read whole, and takes several times its unpacked size in memory. */
const LARGEST_UNPACKED_BYTES = 256 * 2 ** 20;

/** An .xlsx file. Its sheets are the tables of one drive, and of a formula only the stored result is read. */
export const workbook: Format = async (content, { mapping }) => {
  if (!isZippedDocument(content)) return undefined;
  const { name, bytes } = content;
  const sheets = (await readSheets(name, bytes)).filter(({ data }) => data.length > 0);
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

async function readSheets(name: string, bytes: ByteSource): Promise<{ sheet: string; data: Cell[][] }[]> {
  const { unpackedBytes } = (await import('../archive/zip-members.ts')).openZip(bytes);
  const file = readHead(bytes, LARGEST_UNPACKED_BYTES);
  if (Math.max(unpackedBytes, file.length) >= LARGEST_UNPACKED_BYTES) {
    throw new UserError(
      `${name} is a workbook that unpacks to more than the limit of ${LARGEST_UNPACKED_BYTES / 2 ** 20} MiB. Save its sheet as CSV.`,
    );
  }
  const { default: readWorkbook } = await import('read-excel-file/universal');
  try {
    return (await readWorkbook(new Uint8Array(file).buffer)) as { sheet: string; data: Cell[][] }[];
  } catch {
    throw new UserError(
      `${name} is a damaged workbook, or a document of another kind than .xlsx. Save its sheet as CSV.`,
    );
  }
}
