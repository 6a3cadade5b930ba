import { z } from 'zod';
import { GNSS_SYSTEMS } from '../gnss/observation.ts';

/** The `DriveOptions` that a user chooses. */
export const driveChoicesSchema = z.strictObject({
  receiver: z.string().max(500).optional(),
  compass: z.string().max(500).optional(),
  compassOffsetS: z.number().optional(),
  weekRollovers: z.int().min(0).max(3).optional(),
  systems: z.array(z.enum(GNSS_SYSTEMS)).min(1).optional(),
  verticalSpeedSigmaMps: z.union([z.number().positive(), z.literal(Number.POSITIVE_INFINITY)]).optional(),
  smooth: z.boolean().optional(),
});
export type DriveChoices = z.infer<typeof driveChoicesSchema>;
