import { existsSync, realpathSync } from 'node:fs';
import { withCheckpoint } from './bytes/byte-source.ts';
import { type Content, openContent } from './bytes/content.ts';
import { type FileSource, openFileSource } from './bytes/file-source.ts';
import { spoolToFile } from './bytes/spool.ts';
import { joinTables, openFileInput, refuseMissingColumns } from './file-inputs.ts';
import { type FileToOpen, type OpenedInput, type OpenOptions, overlayOptions } from './opened-input.ts';

const SQLITE_MAGIC = 'SQLite format 3\0';

/** Recognises each file by its content. Asynchronous only so that a reader is loaded when a file needs it. */
export async function openInputs(files: (string | FileToOpen)[], options: OpenOptions = {}): Promise<OpenedInput[]> {
  const inputs: OpenedInput[] = [];
  for (const file of files) {
    const { path, name = path, ...own }: FileToOpen = typeof file === 'string' ? { path: file } : file;
    const opened = await openOne(path, name, overlayOptions(options, own));
    refuseMissingColumns(opened, own.mapping);
    inputs.push(...opened);
  }
  refuseMissingColumns(inputs, options.mapping);
  await joinTables(inputs);
  return inputs;
}

async function openOne(path: string, name: string, options: OpenOptions): Promise<OpenedInput[]> {
  const found = await openFile(path, name, options);
  if ('content' in found) return [await openFileInput(found.source, found.content, options)];
  return (await import('./recording-inputs.ts')).openRecordingInputs(found.recordingPath, name, options);
}

/** Tells a recording, which SQLite must open by its path, from all other files. */
export async function openFile(
  path: string,
  name: string,
  { encoding, checkpoint }: OpenOptions,
): Promise<{ source: FileSource } & ({ recordingPath: string } | { content: Content })> {
  const source = openFileSource(path, name);
  // Closing any handle on a database in use would drop this process's locks on it, so it is not even looked at.
  if (isDatabaseInUse(source.path)) return { source, recordingPath: source.path };
  const content = await openContent(checkpoint ? withCheckpoint(source, checkpoint) : source, encoding);
  if (!content.head.startsWith(SQLITE_MAGIC)) return { source, content };
  return { source, recordingPath: content.packed ? spoolToFile(name, content.bytes.chunks()).path : source.path };
}

function isDatabaseInUse(path: string): boolean {
  return existsSync(`${realpathSync(path)}-wal`);
}
