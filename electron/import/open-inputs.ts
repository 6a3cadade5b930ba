import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';
import { phoneMappings, takeRosFiles } from './archive/companion-files.ts';
import { type ByteSource, withCheckpoint } from './bytes/byte-source.ts';
import { type Content, openContent } from './bytes/content.ts';
import { asFile, type FileSource, isFolder, openFileSource } from './bytes/file-source.ts';
import { joinTables, openFileInput, refuseMissingColumns } from './file-inputs.ts';
import { isRecording, isZipOfFiles } from './formats/format.ts';
import { type FileToOpen, type OpenedInput, type OpenOptions, overlayOptions } from './opened-input.ts';
import {
  describePassedOver,
  type Gathered,
  gather,
  nothingUsable,
  withoutIdleTables,
  withWarnings,
} from './passed-over.ts';

/** What a path leads to. */
export type Found =
  | { folder: string }
  | ({ source: FileSource } & ({ recordingPath: string } | { zip: ByteSource } | { content: Content }));

/**
 * Recognises each file by its content. A folder or zip gives an input for each file of use in it, and of several files
 * those of no use are passed over with a warning. Asynchronous only so that a reader is loaded when a file needs it.
 */
export async function openInputs(files: (string | FileToOpen)[], options: OpenOptions = {}): Promise<OpenedInput[]> {
  const all: Gathered = { inputs: [], passedOver: [] };
  const named = files.map((given) => {
    const file: FileToOpen = typeof given === 'string' ? { path: given } : given;
    return { file, path: file.name ?? file.path, open: () => openFileSource(file.path, file.name ?? file.path) };
  });
  const { others, messageDefinitions } = takeRosFiles(named);
  const mappings = await phoneMappings(others);
  for (const { file } of others) {
    const { path, name = path, ...own } = file;
    const mapping = mappings.get(name);
    if (mapping === null) {
      all.passedOver.push({ name: basename(name) });
      continue;
    }
    const reading = overlayOptions(overlayOptions({ mapping, messageDefinitions }, options), own);
    const { inputs, passedOver } = await openNamed(path, name, reading);
    refuseMissingColumns(inputs, own.mapping);
    all.inputs.push(...inputs);
    all.passedOver.push(...passedOver);
  }
  if (all.inputs.length === 0 && all.passedOver.length > 0) {
    throw new UserError(
      all.passedOver.find(({ reason }) => reason)?.reason ?? nothingUsable('the files', all.passedOver).message,
    );
  }
  refuseMissingColumns(all.inputs, options.mapping);
  const { inputs, passedOver } = withoutIdleTables(all);
  await joinTables(inputs);
  return withWarnings(inputs, describePassedOver(passedOver));
}

async function openNamed(path: string, name: string, options: OpenOptions): Promise<Gathered> {
  const place = locate(path, name);
  const opened: Gathered = { inputs: [], passedOver: [] };
  let recordingPath: string | undefined;
  await gather(opened, basename(name), async () => {
    const found = await lookInto(place, options);
    if (!('recordingPath' in found)) return openFound(found, name, options);
    recordingPath = found.recordingPath;
    return { inputs: [], passedOver: [] };
  });
  if (!recordingPath) return opened;
  // A recording that cannot be read is never an extra file.
  const { openRecordingInputs } = await import('./recording-inputs.ts');
  return { inputs: await openRecordingInputs(recordingPath, name, options), passedOver: [] };
}

export async function openFound(
  found: Exclude<Found, { recordingPath: string }>,
  name: string,
  options: OpenOptions,
): Promise<Gathered> {
  if ('folder' in found) return (await import('./archive-inputs.ts')).openFolderInputs(found.folder, name, options);
  if ('zip' in found) return (await import('./archive-inputs.ts')).openZipInputs(found.zip, options);
  const { checkpoint: _, recording: __, ...reading } = options;
  const input = await openFileInput(found.source, found.content, reading);
  return { inputs: [{ ...input, options: reading }], passedOver: [] };
}

/** Tells a recording, which SQLite must open by its path, from folders, zips and all other files. */
export async function openFile(path: string, name: string, options: OpenOptions): Promise<Found> {
  return lookInto(locate(path, name), options);
}

/** Fails for a path that is wrong, which is a slip of the user's and no extra file. */
function locate(path: string, name: string): { folder: string } | FileSource {
  return isFolder(path) ? { folder: path } : openFileSource(path, name);
}

async function lookInto(
  source: { folder: string } | FileSource,
  { encoding, checkpoint }: OpenOptions,
): Promise<Found> {
  if ('folder' in source) return source;
  // Closing any handle on a database in use would drop this process's locks on it, so it is not even looked at.
  if (isRecordingInUse(source.path)) return { source, recordingPath: source.path };
  const content = await openContent(checkpoint ? withCheckpoint(source, checkpoint) : source, encoding);
  if (isRecording(content)) return { source, recordingPath: asFile(content.bytes).path };
  return isZipOfFiles(content) ? { source, zip: content.bytes } : { source, content };
}

function isRecordingInUse(path: string): boolean {
  return !path.endsWith('.db3') && existsSync(`${realpathSync(path)}-wal`);
}
