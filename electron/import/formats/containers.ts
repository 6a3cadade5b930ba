import { beginsLikeRecording, SQLITE_MAGIC } from '../../files/recording-signs.ts';
import type { Content } from '../bytes/content.ts';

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
