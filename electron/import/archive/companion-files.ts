import { basename } from 'node:path';
import type { ExportMappings } from '../../../shared/decode/tables/phone-exports.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { readHead } from '../bytes/byte-source.ts';
import type { Member } from './members.ts';

const HEAD_BYTES = 4096;

/** By path, for the files of a Sensor Logger or phyphox export. Null is for one that is of no use. */
export async function phoneMappings(files: Member[]): Promise<ExportMappings> {
  const slashed = files.map(({ path }) => path.replaceAll('\\', '/'));
  if (!slashed.some((path) => /(^|\/)(Metadata|meta\/time)\.csv$/.test(path))) return new Map();
  const { phoneExportMappings } = await import('../../../shared/decode/tables/phone-exports.ts');
  const mappings = phoneExportMappings(files.map((file, i) => ({ path: slashed[i], head: () => headOf(file) })));
  return new Map(
    files.flatMap(({ path }, i) => (mappings.has(slashed[i]) ? [[path, mappings.get(slashed[i]) ?? null]] : [])),
  );
}

/** What is wrong with a file is told when it is opened for its data. */
function headOf(file: Member): string {
  try {
    return readHead(file.open(), HEAD_BYTES).toString();
  } catch (error) {
    if (error instanceof UserError) return '';
    throw error;
  }
}

const LONGEST_DEFINITION_BYTES = 100_000;

/** Takes out the files that only describe a ROS 2 bag: its metadata, which adds nothing, and the user's .msg files. */
export function takeRosFiles<File extends Member>(
  files: File[],
): { others: File[]; messageDefinitions: Record<string, string> | undefined } {
  const definitions = files.filter(({ path }) => path.endsWith('.msg'));
  const others = files.filter((file) => !definitions.includes(file) && basename(file.path) !== 'metadata.yaml');
  const hasBag = others.some(({ path }) => /\.(db3|mcap)(\.\w+)?$/.test(path));
  if (!hasBag) return { others: files, messageDefinitions: undefined };
  const texts = definitions.map(({ path, open }) => [
    basename(path, '.msg'),
    readHead(open(), LONGEST_DEFINITION_BYTES).toString(),
  ]);
  return { others, messageDefinitions: texts.length > 0 ? Object.fromEntries(texts) : undefined };
}
