import { z } from 'zod';
import { UserError } from '../../../text/user-error.ts';

export const REPORT_FORMATS = ['pdf', 'html'] as const;
export const PAPER_SIZES = ['a4', 'letter'] as const;

export const LARGEST_LOGO_BYTES = 1e6;

const label = z.string().max(200);
/** A PNG or a JPEG, known by its first bytes. */
export const logoSchema = z
  .string()
  .max(Math.ceil((LARGEST_LOGO_BYTES * 4) / 3) + 30)
  .regex(/^data:image\/(png;base64,iVBORw0KGg|jpeg;base64,\/9j\/)[\w+/]+=*$/);

export const reportOptionsSchema = z.strictObject({
  format: z.enum(REPORT_FORMATS),
  paper: z.enum(PAPER_SIZES).optional(),
  /** Printed beside the line for the signature. */
  author: z.string().max(200).optional(),
  /** Each of these replaces what the recording says. */
  title: z.string().max(200).optional(),
  vehicle: z.string().max(200).optional(),
  notes: z.string().max(100_000).optional(),
  organisation: label.optional(),
  testNumber: label.optional(),
  logo: logoSchema.optional(),
  /** What the user states about a device comes before what the log says. */
  devices: z
    .array(z.strictObject({ name: z.string().max(1000), serialNumber: label.optional(), firmware: label.optional() }))
    .max(50)
    .optional(),
  /** Only the result, the equipment and the signature. */
  onePage: z.boolean().optional(),
  /** Every chart and table, in place of at most three pages. */
  details: z.boolean().optional(),
  /** Draws the paper's measurements beside ours. */
  paperPoints: z.boolean().optional(),
});
export type ReportOptions = z.infer<typeof reportOptionsSchema>;

export function reportFormatOf(path: string): ReportOptions['format'] | undefined {
  return /\.pdf$/i.test(path) ? 'pdf' : /\.html?$/i.test(path) ? 'html' : undefined;
}

export const EXPORT_FORMATS = ['csv', 'json', 'gpx', 'kml', 'geojson', 'raw'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const exportOptionsSchema = z.strictObject({
  format: z.enum(EXPORT_FORMATS),
  /** For `csv`: semicolons and decimal commas. */
  decimalComma: z.boolean().optional(),
  /** For `raw`: `gnss`, `compass` or the name of an imported file. May be left out when there is only one. */
  stream: z.string().min(1).max(500).optional(),
});
export type ExportOptions = z.infer<typeof exportOptionsSchema>;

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
