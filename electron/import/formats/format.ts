import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import type { LinkRole } from '../../../shared/contract/link.ts';
import type { OpenedTable } from '../../../shared/decode/tables/read-table.ts';
import type { Decoder, RecordSink } from '../../../shared/model/sink.ts';
import { beginsLikeRecording, SQLITE_MAGIC } from '../../files/recording-signs.ts';
import type { ByteSource, ReadWatcher } from '../bytes/byte-source.ts';
import type { Content } from '../bytes/content.ts';

/** How one file is read. */
export interface Reading {
  format: string;
  role: LinkRole | null;
  /** What `decode` must be given. */
  bytes: ByteSource;
  encoding?: string;
  /** It has this format's shape but gives no data, so a later format may suit it better. */
  doubtful?: boolean;
  table?: OpenedTable;
  /** The watcher is that of the chunks, for a reader that needs the file itself and leaves them alone. */
  decode(chunks: Iterable<Uint8Array>, sink: RecordSink, watcher?: ReadWatcher): void;
}

/** Gives undefined for content of another format. It loads its reader only once it has reason to. */
export type Format = (content: Content, options: ReadingOptions) => Promise<Reading | undefined>;

export function decodeAll(decoder: Decoder, chunks: Iterable<Uint8Array>): void {
  for (const chunk of chunks) decoder.push(chunk, Number.NaN);
  decoder.finish();
}

const APPLICATION_ID_AT = 68;
const ZIP_NAME_AT = 30;

/** A recording has an application id, which tells it from a bag even if it stores one. */
export function isRos2Database({ head }: Content): boolean {
  return (
    head.startsWith(SQLITE_MAGIC) &&
    head.startsWith('\0\0\0\0', APPLICATION_ID_AT) &&
    head.includes('serialization_format')
  );
}

/** Any other SQLite file is left to the reader of recordings, which says what is wrong with it. */
export function isRecording(content: Content): boolean {
  return content.head.startsWith(SQLITE_MAGIC) ? !isRos2Database(content) : beginsLikeRecording(content.head);
}

/** By the name of its first member alone, since a zip of logs may hold a workbook too. */
export function isZippedDocument({ head }: Pick<Content, 'head'>): boolean {
  const firstName = head.slice(ZIP_NAME_AT, ZIP_NAME_AT + 20);
  return head.startsWith('PK') && /^(\[Content_Types\]|_rels\/|docProps\/|customXml\/|xl\/|mimetype)/.test(firstName);
}

export function isZipOfFiles(content: Content): boolean {
  const { head } = content;
  return (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) && !isZippedDocument(content);
}
