import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import { LONGEST_LINE_CHARACTERS } from '../../../shared/text/text-lines.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { readHead } from '../bytes/byte-source.ts';
import type { Content } from '../bytes/content.ts';
import { bag } from './bags.ts';
import { deviceLog } from './device-log.ts';
import { describeForeign, FOREIGN_FILES, FOREIGN_STREAMS } from './foreign-formats.ts';
import type { Format, Reading } from './format.ts';
import { gpx } from './gpx.ts';
import { hatanaka } from './hatanaka.ts';
import { log } from './logs.ts';
import { rinex } from './rinex.ts';
import { rtklibSolution } from './rtklib-solution.ts';
import { table } from './table.ts';
import { workbook } from './workbook.ts';

/** The most particular first: a table may hold sentences, and any line of numbers could be a compass's. */
const FORMATS: Format[] = [workbook, bag, log, hatanaka, rinex, gpx, rtklibSolution, table, deviceLog];

/** A table whose columns are not understood is given back with its problem, so that the user can map them. */
export async function recognise(content: Content, options: ReadingOptions): Promise<Reading> {
  const { name, head } = content;
  const foreignFile = describeForeign(name, head, FOREIGN_FILES);
  if (foreignFile) throw new UserError(foreignFile);
  let doubtful: Reading | undefined;
  for (const format of FORMATS) {
    const reading = await format(content, options);
    if (reading && !reading.doubtful) return reading;
    doubtful ??= reading;
  }
  const foreignStream = describeForeign(name, head, FOREIGN_STREAMS);
  if (foreignStream) throw new UserError(foreignStream);
  if (doubtful) return doubtful;
  if (
    content.isText &&
    !/[\r\n]/.test(head) &&
    readHead(content.bytes, LONGEST_LINE_CHARACTERS + 1).length > LONGEST_LINE_CHARACTERS
  ) {
    throw new UserError(
      `${name} begins with a line longer than the limit of ${LONGEST_LINE_CHARACTERS} characters, so it is no log or table.`,
    );
  }
  const hint = content.isText ? '' : ' If it came from a serial port, the baud rate may have been wrong.';
  throw new UserError(
    `${name} is not recognised: it holds no NMEA, UBX, RTCM or compass messages, and is no table, recording or other log that docs/formats.md lists.${hint}`,
  );
}
