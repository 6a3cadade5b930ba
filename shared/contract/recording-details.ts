import { z } from 'zod';

/** What a recording keeps beside its bytes. */
export const recordingDetailsSchema = z.object({
  name: z.string().max(200),
  vehicle: z.string().max(200),
  notes: z.string().max(100_000),
  /** The calibration profile that it was made with, or null. Check it against the profile schema before use. */
  calibration: z.unknown(),
  /** The analysis settings that it was made with, or null. */
  settings: z.unknown(),
});
export type RecordingDetails = z.infer<typeof recordingDetailsSchema>;
