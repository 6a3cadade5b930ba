import type { ReadingOptions } from '../../../shared/contract/catalogue.ts';
import type { LinkRole } from '../../../shared/contract/link.ts';
import type { OpenedTable } from '../../../shared/decode/tables/open-table.ts';
import type { Decoder, RecordSink } from '../../../shared/model/sink.ts';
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
