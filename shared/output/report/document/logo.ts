import { UserError } from '../../../text/user-error.ts';
import { LARGEST_LOGO_BYTES, logoSchema } from './output-options.ts';

/** A picture file as the `logo` of a report. */
export function logoFrom(bytes: Uint8Array, fileName: string): string {
  if (bytes.length > LARGEST_LOGO_BYTES) {
    throw new UserError(`${fileName} is too large for a logo. Scale it down to under ${LARGEST_LOGO_BYTES / 1e6} MB.`);
  }
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const logo = ['png', 'jpeg']
    .map((type) => `data:image/${type};base64,${base64}`)
    .find((url) => logoSchema.safeParse(url).success);
  if (!logo) throw new UserError(`${fileName} is neither a PNG nor a JPEG picture. Save the logo as one of those.`);
  return logo;
}
