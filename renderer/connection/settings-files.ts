import { chooseSmallFile, saveBytes } from './files.ts';

const LARGEST_BYTES = 1_000_000;

/** Asks for a file of settings, such as `a test definition`. Null when the user cancels. */
export async function pickSmallText(what: string, ending: string): Promise<{ name: string; text: string } | null> {
  const file = await chooseSmallFile(what, [ending.replace(/^\./, '')], LARGEST_BYTES);
  return file && { name: file.name, text: new TextDecoder().decode(file.bytes) };
}

/** Suggests a file name made of the thing's own. */
export function saveJson(name: string, json: string): Promise<boolean> {
  return saveBytes(`${name.replace(/[^\p{L}\p{N} _-]+/gu, '-')}.json`, json);
}
