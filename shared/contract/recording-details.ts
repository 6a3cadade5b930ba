import { z } from 'zod';
import { analysisSettingsSchema } from '../analysis/types/settings.ts';

/** What a recording keeps beside its bytes. */
export const recordingDetailsSchema = z.object({
  name: z.string().max(200),
  vehicle: z.string().max(200),
  notes: z.string().max(20_000),
  /** What it was made with, the calibration profile included. */
  settings: analysisSettingsSchema,
});
export type RecordingDetails = z.infer<typeof recordingDetailsSchema>;
