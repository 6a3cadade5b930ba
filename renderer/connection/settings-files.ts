import { UserError } from '../../shared/text/user-error.ts';
import { pickLocalFiles, saveBytes } from './files.ts';

const LARGEST_BYTES = 1_000_000;

/** Asks for a file of settings, such as `a test definition`. Null when the user cancels. */
export async function pickSmallText(what: string, ending: string): Promise<{ name: string; text: string } | null> {
  const [file] = await pickLocalFiles({ accept: ending });
  if (!file) return null;
  if (file.size > LARGEST_BYTES)
    throw new UserError(`${file.name} is too large to be ${what}. Choose its ${ending} file.`);
  return { name: file.name, text: await file.text() };
}

/** Suggests a file name made of the thing's own. */
export function saveJson(name: string, json: string): Promise<boolean> {
  return saveBytes(`${name.replace(/[^\p{L}\p{N} _-]+/gu, '-')}.json`, json);
}
