import { z } from 'zod';

export const REPORT_FORMATS = ['pdf', 'html'] as const;
export const PAPER_SIZES = ['a4', 'letter'] as const;

export const reportOptionsSchema = z.strictObject({
  format: z.enum(REPORT_FORMATS),
  paper: z.enum(PAPER_SIZES).optional(),
  /** Printed beside the line for the signature. */
  author: z.string().max(200).optional(),
  /** Each of these replaces what the recording says. */
  title: z.string().max(200).optional(),
  vehicle: z.string().max(200).optional(),
  notes: z.string().max(100_000).optional(),
});
export type ReportOptions = z.infer<typeof reportOptionsSchema>;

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
