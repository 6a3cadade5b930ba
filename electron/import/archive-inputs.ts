import { UserError } from '../../shared/text/user-error.ts';
import { phoneMappings, takeRosFiles } from './archive/companion-files.ts';
import type { Member } from './archive/members.ts';
import { folderMembers } from './archive/members.ts';
import { type ByteSource, withCheckpoint } from './bytes/byte-source.ts';
import { type Content, openContent } from './bytes/content.ts';
import { ExcessError, MOST_NESTED_ZIPS, refuseExcess } from './bytes/limits.ts';
import { openFileInput } from './file-inputs.ts';
import { isRecording, isZipOfFiles } from './formats/format.ts';
import { type OpenOptions, overlayOptions } from './opened-input.ts';
import { type Gathered, gather, nothingUsable, withWarnings } from './passed-over.ts';

/** The files in a folder or zip are those of one drive. Each is recognised as if it had been named by itself. */
export function openFolderInputs(path: string, name: string, options: OpenOptions): Promise<Gathered> {
  return openMembers(name, folderMembers(path, name), options);
}

export async function openZipInputs(source: ByteSource, options: OpenOptions, depth = 1): Promise<Gathered> {
  const { name, whole = source } = source;
  if (depth > MOST_NESTED_ZIPS) {
    throw new UserError(`${name} lies deeper than the limit of ${MOST_NESTED_ZIPS} nested zip files. Unpack it first.`);
  }
  const { members, unpackedBytes, warning } = (await import('./archive/zip.ts')).openZip(source);
  refuseExcess(whole.name, whole.sizeBytes, unpackedBytes);
  if (warning && members.length === 0) throw new UserError(`${name} is a damaged zip file. Copy it again.`);
  const { inputs, passedOver } = await openMembers(name, members, options, depth);
  return { inputs: withWarnings(inputs, warning ? [warning] : []), passedOver };
}

async function openMembers(name: string, members: Member[], options: OpenOptions, depth = 0): Promise<Gathered> {
  const found: Gathered = { inputs: [], passedOver: [] };
  const { others, messageDefinitions } = takeRosFiles(members);
  const mappings = await phoneMappings(others);
  const inOrder = others.toSorted((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  // Unpacking the start of each file shows an excess sooner than reading the first of them does.
  for (const member of inOrder)
    await openMemberContent(member, options).catch((error) => {
      if (error instanceof ExcessError || !(error instanceof UserError)) throw error;
    });
  for (const member of inOrder) {
    const mapping = mappings.get(member.path);
    if (mapping === null) found.passedOver.push({ name: member.path });
    else {
      const own = overlayOptions({ mapping, messageDefinitions }, options);
      await gather(found, member.path, () => openMember(member, own, depth), ExcessError);
    }
  }
  if (found.inputs.length === 0) throw nothingUsable(name, found.passedOver);
  return { ...found, inputs: found.inputs.map((input) => ({ ...input, within: name })) };
}

async function openMemberContent(
  member: Member,
  { checkpoint, encoding }: OpenOptions,
): Promise<[ByteSource, Content]> {
  checkpoint?.();
  // It is not looked at, since it may be in use.
  if (member.path.endsWith('.azdb')) throw recordingError(member.path);
  const source = member.open();
  return [source, await openContent(checkpoint ? withCheckpoint(source, checkpoint) : source, encoding)];
}

async function openMember(member: Member, options: OpenOptions, depth: number): Promise<Gathered> {
  const { checkpoint: _, recording: __, ...reading } = options;
  const [source, content] = await openMemberContent(member, options);
  if (isRecording(content)) throw recordingError(source.name);
  if (isZipOfFiles(content)) return openZipInputs(content.bytes, options, depth + 1);
  const input = await openFileInput(source, content, reading);
  const { table, doubtful, format } = input.reading;
  if (table?.plan.problem) throw new UserError(table.plan.problem);
  // Any list of numbers could be a compass's, which is believed only of a file that the user names.
  const isChance = format === 'plain text log' && !/\.(txt|log|csv|dat)$/i.test(member.path);
  if (doubtful || isChance) return { inputs: [], passedOver: [{ name: member.path }] };
  return { inputs: [{ ...input, options: reading }], passedOver: [] };
}

function recordingError(name: string): UserError {
  return new UserError(`${name} is a recording, and so a drive of its own. Open it by itself.`);
}
