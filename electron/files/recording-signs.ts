export const SQLITE_MAGIC = 'SQLite format 3\0';
export const HEAD_BYTES = 1 << 16;

const APPLICATION_ID = { at: 68, text: 'AZDB' };
const OUR_TABLE = 'CREATE TABLE batches (\n  id INTEGER PRIMARY KEY,\n  recording INTEGER NOT NULL,';
const PAGE_BYTES = 4096;
/** The first byte of each of the pages 2 to 10, which are the roots of a recording's tables and indexes. */
const TABLE = '\x05\x0d';
const INDEX = '\x02\x0a';
const ROOT_PAGES = [TABLE, TABLE, TABLE, INDEX, TABLE, INDEX, TABLE, INDEX, TABLE];

/** Knows a recording by its first `HEAD_BYTES`, read as Latin-1, even when the header or the whole first page is destroyed. */
export function beginsLikeRecording(head: string): boolean {
  if (head.startsWith(APPLICATION_ID.text, APPLICATION_ID.at) && head.slice(0, APPLICATION_ID.at).includes('\0'))
    return true;
  if (head.slice(0, PAGE_BYTES).includes(OUR_TABLE)) return head.startsWith(SQLITE_MAGIC) || hasRootPages(head);
  return !head.startsWith(SQLITE_MAGIC) && hasRootPages(head);
}

function hasRootPages(head: string): boolean {
  const found = ROOT_PAGES.filter((types, index) => types.includes(head[(index + 1) * PAGE_BYTES] ?? '?'));
  return found.length >= ROOT_PAGES.length - 2;
}
