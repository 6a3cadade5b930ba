import { z } from 'zod';
import { UserError } from './user-error.ts';

/** A kind of JSON file that users keep and share. */
export interface JsonFormat<Content> {
  /** Such as "calibration profile". */
  noun: string;
  version: number;
  schema: z.ZodType<Content>;
  remedy: string;
}

/** `origin` names the file in messages. */
export function readVersionedJson<Content>(text: string, origin: string, format: JsonFormat<Content>): Content {
  const { noun, schema, remedy } = format;
  const parsed = parseJson(text, (fault) => `${origin} is not a ${noun}: it is not JSON ${fault}. ${remedy}`);
  const version = z.object({ version: z.number() }).safeParse(parsed).data?.version;
  if (version !== undefined && version > format.version) {
    throw new UserError(`${origin} is a ${noun} of version ${version}. Update Azimuth Workstation to read it.`);
  }
  const result = schema.safeParse(parsed);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  throw new UserError(`${origin} is not a ${noun} (${path.join('.') || 'content'}: ${message}). ${remedy}`);
}

/** `describe` makes the error's message of words such as "at line 3, column 7". */
export function parseJson(marked: string, describe: (fault: string) => string): unknown {
  const text = marked.replace(/^\uFEFF/, '');
  try {
    return JSON.parse(text);
  } catch {
    // The engine gives a position for only some faults, so this finds the longest start that could still go on.
    let [sound, faulty] = [0, text.length + 1];
    while (faulty - sound > 1) {
      const middle = (sound + faulty) >> 1;
      if (couldGoOn(text.slice(0, middle))) sound = middle;
      else faulty = middle;
    }
    const lines = text.slice(0, sound).split(/\r\n?|\n/);
    throw new UserError(describe(`at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`));
  }
}

function couldGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return (
      message.startsWith('Unexpected end') || Number(/position (\d+)( \(.*\))?$/.exec(message)?.[1]) >= start.length
    );
  }
}
