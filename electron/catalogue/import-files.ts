import { randomBytes } from 'node:crypto';
import { renameSync } from 'node:fs';
import { basename } from 'node:path';
import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import {
  type ImportOutcome,
  type ReadingOptions,
  type RecordingDescription,
  readingOptionsSchema,
  type SavedMapping,
} from '../../shared/contract/catalogue.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { isUnixTime } from '../../shared/gnss/time.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import { joinTables } from '../import/file-inputs.ts';
import { inspectFile } from '../import/inspect-file.ts';
import { openFile, openInputs } from '../import/open-inputs.ts';
import type { FileToOpen, OpenedInput } from '../import/opened-input.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { storedSource } from '../import/recording-streams.ts';
import { Drafts } from '../storage/drafts.ts';
import { RecordingFolder } from '../storage/recording-folder.ts';
import type { StoredRecording, StoredStream } from '../storage/recording-format.ts';
import { changeRecordingFile, type RecordingWriter } from '../storage/recording-writer.ts';
import { cacheKey, cachePath, writeCachedDrive } from './drive-cache.ts';
import { openShelved } from './load-drive.ts';
import { copyRecordings } from './recording-copy.ts';
import { type DriveSpan, readEntry, readStoredRecording } from './recording-entry.ts';
import type { Report, Shelved } from './task.ts';

export interface FilesToImport {
  files: FileToOpen[];
  saved: SavedMapping[];
}

/** A file that has been recognised, with the options to store beside its bytes. */
interface Accepted {
  input: OpenedInput;
  options: Omit<FileToOpen, 'path' | 'name'>;
}

/** Builds the recording under another name and renames it last, so that it is in the catalogue whole or not at all. */
export async function importFiles(
  dataFolder: string,
  request: FilesToImport & { description: RecordingDescription; choices: DriveChoices },
  report: Report,
): Promise<ImportOutcome> {
  const folder = new RecordingFolder(dataFolder);
  const { accepted, recordingPaths } = await accept(request, report);
  if (recordingPaths.length > 1)
    throw new UserError('Saved recordings are separate drives. Import them one at a time.');
  const drafts = new Drafts(folder.path);
  try {
    const copies = recordingPaths.length > 0 ? await copyRecordings(recordingPaths[0], drafts, report) : [];
    const path = copies.at(-1) ?? drafts.next();
    if (copies.length === 0) {
      const names = new Set(accepted.map(({ input }) => basename(input.within ?? input.name)));
      const properties = { name: [...names].join(', ').slice(0, 200) };
      changeRecordingFile(path, (writer) =>
        writer.addRecording({ startUtcS: Date.now() / 1000, state: 'closed', simulated: false, properties }),
      );
    }
    const choices = { ...recordingFacts(readStoredRecording(path)).choices, ...request.choices };
    const described = Object.entries(request.description).filter(([, text]) => text !== '');
    const earlier = copies.length > 0 ? await openShelved({ dataFolder, id: request.files[0].name ?? '', path }) : [];
    const drive = await store(path, earlier, accepted, { ...Object.fromEntries(described), choices }, report);
    const shelved = [...copies.slice(0, -1), path].map((draft) => shelve(draft, folder, dataFolder));
    const outcome = await importOutcome(shelved[shelved.length - 1], choices, drive);
    if (copies.length > 1)
      outcome.warnings.push(`The file held ${copies.length} recordings. Each is now under Recordings.`);
    return outcome;
  } finally {
    drafts.removeAll();
  }
}

/** One transaction, so that a failure or a cancel leaves the recording as it was. */
export async function addFiles(shelved: Shelved, request: FilesToImport, report: Report): Promise<ImportOutcome> {
  const { accepted, recordingPaths } = await accept(request, report);
  if (recordingPaths.length > 0)
    throw new UserError('A saved recording cannot be added to another. Import it by itself.');
  const { choices } = recordingFacts(readStoredRecording(shelved.path));
  return importOutcome(
    shelved,
    choices,
    await store(shelved.path, await openShelved(shelved), accepted, { choices, result: null }, report),
  );
}

async function accept(
  { files, saved }: FilesToImport,
  report: Report,
): Promise<{ accepted: Accepted[]; recordingPaths: string[] }> {
  const accepted: Accepted[] = [];
  const recordingPaths: string[] = [];
  for (const [index, file] of files.entries()) {
    const checkpoint = (): void => report('Recognising', index / files.length);
    const { path, name = path, ...options } = file;
    const found = await openFile(path, name, { ...options, checkpoint });
    if ('recordingPath' in found) {
      recordingPaths.push(found.recordingPath);
      continue;
    }
    if (saved.length > 0) options.mapping = (await inspectFile({ ...file, checkpoint }, saved)).mapping;
    for (const input of await openInputs([{ path, name, ...options }], { checkpoint }))
      accepted.push({ input, options: input.options ?? options });
  }
  return { accepted, recordingPaths };
}

/** Decodes first: files that cannot be used are refused before any byte is stored. */
async function store(
  path: string,
  earlier: OpenedInput[],
  accepted: Accepted[],
  properties: { choices: DriveChoices } & Record<string, unknown>,
  report: Report,
): Promise<Drive> {
  const inputs = [...earlier, ...accepted.map(({ input }) => input)];
  await joinTables(inputs);
  const drive = buildDrive(inputs, { ...properties.choices, onProgress: (share) => report('Decoding', share) });
  const { id, properties: stored } = readStoredRecording(path);
  const carried = stored.settings ? undefined : inputs.find(({ settings }) => settings)?.settings;
  changeRecordingFile(path, (writer) => {
    storeBytes(writer, id, accepted, report);
    writer.setProperties(id, { ...properties, span: driveSpan(drive), settings: carried && analysisSettings(carried) });
    if (drive.simulated) writer.markSimulated(id);
    report('Storing', 1);
  });
  return drive;
}

function storeBytes(writer: RecordingWriter, recording: number, accepted: Accepted[], report: Report): void {
  const totalBytes = accepted.reduce((sum, { input }) => sum + input.sizeBytes, 0);
  let doneBytes = 0;
  function* reported(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
    for (const chunk of chunks) {
      report('Storing', doneBytes / totalBytes);
      doneBytes += chunk.length;
      yield chunk;
    }
  }
  for (const { input, options } of accepted)
    writer.addFile(recording, { name: input.name, options }, reported(input.streams[0].chunks()));
}

function shelve(draft: string, folder: RecordingFolder, dataFolder: string): Shelved {
  // Another import may be choosing its name in the same second.
  const id = `${folder.unusedId()}-${randomBytes(3).toString('hex')}`;
  renameSync(draft, folder.pathOf(id));
  return { dataFolder, id, path: folder.pathOf(id) };
}

/** Ends a change to a recording's files. The drive that was decoded for it goes into the cache. */
export async function importOutcome(
  { dataFolder, id, path }: Shelved,
  choices: DriveChoices,
  drive: Drive,
): Promise<ImportOutcome> {
  await writeCachedDrive(cachePath(dataFolder, id), cacheKey(readStoredRecording(path), choices), drive);
  return {
    recording: readEntry(id, path),
    epochs: Math.max(0, ...Object.values(drive.tracks).map(({ length }) => length)),
    compassSamples: drive.compass?.samples.length ?? 0,
    tally: drive.tally,
    warnings: [...drive.warnings],
  };
}

/** Where dated and undated files are mixed, the undated times lie on another scale and say nothing of the length. */
export function driveSpan({ tracks, compass, alignment }: Drive): DriveSpan {
  const columns = [...Object.values(tracks), ...(compass && alignment === 'compass-clock' ? [compass.samples] : [])]
    .map(({ timeS, length }) => timeS.subarray(0, length))
    .filter(({ length }) => length > 0);
  if (columns.length === 0) return { startUtcS: null, durationS: null };
  const endS = Math.max(...columns.map((timesS) => timesS[timesS.length - 1]));
  const dated = isUnixTime(endS);
  const startS = Math.min(...columns.flatMap((timesS) => (dated ? timesS.find(isUnixTime) : timesS[0]) ?? []));
  return { startUtcS: dated ? startS : null, durationS: endS - startS };
}

function fileOf({ streams }: StoredRecording, stream: number): StoredStream {
  const file = streams.find((each) => each.stream === stream && each.kind === 'file');
  if (!file) throw new UserError('That is no file of this recording. What a port sent cannot be removed or changed.');
  return file;
}

/** Writes a stored file to `target`, and gives the options that it is read by. */
export async function lendFile({ path }: Shelved, stream: number, target: string, _: Report): Promise<ReadingOptions> {
  const recording = readStoredRecording(path);
  const file = fileOf(recording, stream);
  writeAtomically(target, storedSource(path, recording, [file], file.name).chunks());
  return readingOptionsSchema.safeParse(file.options).data ?? {};
}

/** Decodes the copy that was lent first, so that options which do not work are never stored. */
export async function rereadFile(
  shelved: Shelved,
  stream: number,
  lent: string,
  options: ReadingOptions,
  report: Report,
): Promise<undefined> {
  const recording = readStoredRecording(shelved.path);
  const file = fileOf(recording, stream);
  const hasOthers = recording.streams.some((other) => other !== file && other.sizeBytes > 0);
  const inputs = [
    ...(hasOthers ? await openShelved(shelved, stream) : []),
    ...(await openInputs([{ ...options, path: lent, name: file.name }])),
  ];
  await joinTables(inputs);
  const drive = buildDrive(inputs, { onProgress: (share) => report('Decoding', share) });
  changeRecordingFile(shelved.path, (writer) => {
    writer.putStream(recording.id, stream, { ...file, kind: 'file', options });
    writer.setProperties(recording.id, { span: driveSpan(drive), result: null });
    report('Storing', 1);
  });
}

/** Decodes what would remain first, so that a failure or a cancel leaves the recording as it was. */
export async function removeFile(shelved: Shelved, stream: number, report: Report): Promise<ImportOutcome> {
  const recording = readStoredRecording(shelved.path);
  const file = fileOf(recording, stream);
  if (!recording.streams.some((other) => other !== file && other.sizeBytes > 0))
    throw new UserError(`${file.name} is all that this recording holds. Delete the recording instead.`);

  const inputs = await openShelved(shelved, stream);
  const decode = (choices: DriveChoices): Drive =>
    buildDrive(inputs, { ...choices, onProgress: (share) => report('Decoding', share) });
  // A device that was chosen may have gone with the file.
  const { receiver, compass, ...choices }: DriveChoices = recordingFacts(recording).choices;
  const unchosen = decode(choices);
  const kept = {
    ...(receiver && unchosen.sources.receivers.includes(receiver) && { receiver }),
    ...(compass && unchosen.sources.compasses.includes(compass) && { compass }),
  };
  const drive = Object.keys(kept).length > 0 ? decode({ ...choices, ...kept }) : unchosen;

  changeRecordingFile(shelved.path, (writer) => {
    writer.deleteStream(recording.id, stream);
    writer.setProperties(recording.id, { choices: { ...choices, ...kept }, span: driveSpan(drive), result: null });
    report('Storing', 1);
  });
  return importOutcome(shelved, { ...choices, ...kept }, drive);
}
