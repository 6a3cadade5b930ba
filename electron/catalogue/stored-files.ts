import { type ImportOutcome, type ReadingOptions, readingOptionsSchema } from '../../shared/contract/catalogue.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import { joinTables } from '../import/file-inputs.ts';
import { openInputs } from '../import/open-inputs.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { storedSource } from '../import/recording-streams.ts';
import type { StoredRecording, StoredStream } from '../storage/recording-format.ts';
import { changeRecordingFile } from '../storage/recording-writer.ts';
import { driveSpan, importOutcome } from './import-outcome.ts';
import { openShelved } from './load-drive.ts';
import { readStoredRecording } from './recording-entry.ts';
import type { Report, Shelved } from './task.ts';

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
