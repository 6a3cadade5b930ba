import { z } from 'zod';
import { LINK_ROLES, linkSettingsSchema } from '../../shared/contract/link.ts';

// Only batches have a checksum. In the other rows, damage is known by a value that we never write.

/** The year 2286. */
const LATEST_UTC_S = 1e10;

export const recordingRowSchema = z.object({
  startUtcS: z.number().min(0).max(LATEST_UTC_S),
  state: z.enum(['open', 'closed', 'recovered']),
  simulated: z.literal([0, 1]),
});

const portOptionsSchema = z.object({
  protocol: linkSettingsSchema.shape.protocol,
  headingField: z.int().min(0).optional(),
  label: z.string().optional(),
});
const stream = { name: z.string(), role: z.enum(LINK_ROLES).nullable() };

export const streamSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('port'), ...stream, options: portOptionsSchema }),
  z.object({ kind: z.literal('file'), ...stream, options: z.object({}) }),
]);
