export const SQLITE_MAGIC = 'SQLite format 3\0';
export const HEAD_BYTES = 1 << 16;

const APPLICATION_ID = { at: 68, text: 'AZDB' };
const OUR_TABLE = 'CREATE TABLE batches (\n  id INTEGER PRIMARY KEY,\n  recording INTEGER NOT NULL,';
/** SQLite makes pages of this size unless told otherwise, and we never tell it. */
export const PAGE_BYTES = 4096;
/** How a page of rows begins when none was ever deleted from it. */
const LEAF_PAGE = '\x0d\0\0';
const LEAST_LEAF_PAGES = 3;

/** Knows a recording by its first `HEAD_BYTES`, read as Latin-1, even when its header or first pages are destroyed. */
export function beginsLikeRecording(head: string): boolean {
  if (head.startsWith(SQLITE_MAGIC))
    return head.startsWith(APPLICATION_ID.text, APPLICATION_ID.at) || head.slice(0, PAGE_BYTES).includes(OUR_TABLE);
  let leaves = 0;
  for (let at = PAGE_BYTES; at < head.length; at += PAGE_BYTES) if (head.startsWith(LEAF_PAGE, at)) leaves++;
  return leaves >= LEAST_LEAF_PAGES;
}
