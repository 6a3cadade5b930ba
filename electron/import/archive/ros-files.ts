import { basename } from 'node:path';
import { readHead } from '../bytes/byte-source.ts';
import type { Member } from './member.ts';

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
