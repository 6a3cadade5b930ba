import { basename } from 'node:path';
import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import { StreamDecoder } from '../../../shared/decode/protocols/stream/stream-decoder.ts';
import { damageWarning, TallySink } from '../../../shared/model/tally.ts';
import { LONGEST_LINE_CHARACTERS } from '../../../shared/text/text-lines.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { readHead } from '../bytes/byte-source.ts';
import type { Content } from '../bytes/content.ts';
import { MOST_BYTES_TRIED } from '../bytes/limits.ts';
import { deviceLog } from './device-log.ts';
import { FOREIGN_FILES, FOREIGN_STREAMS, refuseForeign } from './foreign-formats.ts';
import { decodeAll, type Format, isZippedDocument, type Reading } from './format.ts';
import { bag, log } from './logs.ts';
import { table } from './table.ts';

/** An .xlsx file. Its sheets are the tables of one drive, and of a formula only the stored result is read. */
const workbook: Format = async (content, { mapping }) => {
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

/** The most particular first: a table may hold sentences, and any line of numbers could be a compass's. */
const FORMATS: Format[] = [workbook, bag, log, table, deviceLog];

/** A table whose columns are not understood is given back with its problem, so that the user can map them. */
export async function recognise(content: Content, options: ReadingOptions): Promise<Reading> {
  const { name, head } = content;
  refuseForeign(content, FOREIGN_FILES);
  let doubtful: Reading | undefined;
  for (const format of FORMATS) {
    const reading = await format(content, options);
    if (reading && !reading.doubtful) return reading;
    doubtful ??= reading;
  }
  refuseForeign(content, FOREIGN_STREAMS);
  if (doubtful && !doubtful.table) return doubtful;
  refuseDamaged(content);
  if (doubtful) return doubtful;
  const isLongerThan = (bytes: number): boolean => readHead(content.bytes, bytes + 1).length > bytes;
  if (content.isText && !/[\r\n]/.test(head) && isLongerThan(LONGEST_LINE_CHARACTERS)) {
    throw new UserError(
      `${name} begins with a line longer than the limit of ${LONGEST_LINE_CHARACTERS} characters, so it is no log or table.`,
    );
  }
  const isLong = isLongerThan(MOST_BYTES_TRIED);
  const searched = isLong ? ` within the limit of its first ${MOST_BYTES_TRIED / 2 ** 20} MiB` : '';
  const hint = content.isText ? '' : ' If it came from a serial port, the baud rate may have been wrong.';
  throw new UserError(
    `${name} is not recognised: it holds no NMEA, UBX, RTCM or compass messages${searched}, and is no table, recording or other log that docs/formats.md lists.${hint}`,
  );
}

/** A log without one sound message is still a log. */
function refuseDamaged({ name, head, bytes }: Content): void {
  const damageOf = (chunks: Iterable<Uint8Array>): string | undefined => {
    const sink = new TallySink();
    decodeAll(new StreamDecoder(sink), chunks);
    const tally = sink.tally();
    const hasFrames = tally.skipped['bad checksum'] && /\xb5\x62.*\xb5\x62.*\xb5\x62/s.test(head.slice(0, 5000));
    return tally.skippedKinds?.['bad checksum'] || hasFrames ? damageWarning(tally) : undefined;
  };
  const damage = damageOf([Buffer.from(head, 'latin1')]) && damageOf(bytes.chunks());
  if (damage) throw new UserError(`${name} holds no sound message. ${damage}`);
}
