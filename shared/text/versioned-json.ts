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
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new UserError(`${origin} is not a ${noun}: it is not JSON. ${remedy}`);
  }
  const version = z.object({ version: z.number() }).safeParse(parsed).data?.version;
  if (version !== undefined && version > format.version) {
    throw new UserError(`${origin} is a ${noun} of version ${version}. Update Azimuth Workstation to read it.`);
  }
  const result = schema.safeParse(parsed);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  throw new UserError(`${origin} is not a ${noun} (${path.join('.') || 'content'}: ${message}). ${remedy}`);
}
