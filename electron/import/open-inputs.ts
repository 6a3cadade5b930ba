import { existsSync, realpathSync } from 'node:fs';
import { type Content, openContent } from './content.ts';
import { joinTables, openFileInput, refuseMissingColumns } from './file-inputs.ts';
import { type FileSource, openFileSource } from './file-source.ts';
import type { FileToOpen, OpenedInput, OpenOptions } from './opened-input.ts';
import { spoolToFile } from './spool.ts';

const SQLITE_MAGIC = 'SQLite format 3\0';

/** Recognises each file by its content. Asynchronous only so that a reader is loaded when a file needs it. */
export async function openInputs(files: (string | FileToOpen)[], options: OpenOptions = {}): Promise<OpenedInput[]> {
  const inputs: OpenedInput[] = [];
  const sharingMapping: OpenedInput[] = [];
  for (const file of files) {
    const { path, name = path, ...own }: FileToOpen = typeof file === 'string' ? { path: file } : file;
    const opened = await openOne(path, name, { ...options, ...own });
    if (own.mapping) refuseMissingColumns(opened);
    else sharingMapping.push(...opened);
    inputs.push(...opened);
  }
  refuseMissingColumns(sharingMapping);
  await joinTables(inputs);
  return inputs;
}

async function openOne(path: string, name: string, options: OpenOptions): Promise<OpenedInput[]> {
  const found = await openFile(path, name, options.encoding);
  if ('content' in found) return [await openFileInput(found.source, found.content, options)];
  return (await import('./recording-inputs.ts')).openRecordingInputs(found.recordingPath, name, options);
}

/** Tells a recording, which SQLite must open by its path, from all other files. */
export async function openFile(
  path: string,
  name: string,
  encoding: string | undefined,
): Promise<{ recordingPath: string } | { source: FileSource; content: Content }> {
  const source = openFileSource(path, name);
  // Closing any handle on a database in use would drop this process's locks on it, so it is not even looked at.
  if (isDatabaseInUse(source.path)) return { recordingPath: source.path };
  const content = await openContent(source, encoding);
  if (!content.head.startsWith(SQLITE_MAGIC)) return { source, content };
  return { recordingPath: content.packed ? spoolToFile(name, content.bytes.chunks()).path : source.path };
}

function isDatabaseInUse(path: string): boolean {
  return existsSync(`${realpathSync(path)}-wal`);
}
