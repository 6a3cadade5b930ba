import { z } from 'zod';

export const MOST_LEGS = 6;
export const LONGEST_STEP_S = 86_400;
export const SLOWEST_LEG_MPS = 0.5;
export const FASTEST_LEG_MPS = 100;

export const planSchema = z.object({
  restS: z.number().min(0).max(LONGEST_STEP_S),
  legs: z
    .array(z.object({ speedMps: z.number().positive(), usableS: z.number().positive().max(LONGEST_STEP_S) }))
    .min(1)
    .max(MOST_LEGS),
  /** How far from a leg's speed the driving still counts. */
  tolerancePercent: z.number().min(1).max(50),
});
export type Plan = z.infer<typeof planSchema>;

function paperLegs(usableS: number): Plan['legs'] {
  return [5, 10, 20].map((speedMps) => ({ speedMps, usableS }));
}

/** The paper gives the hour at rest and the speeds. It says only that its legs were about equally long. */
export const PAPER_PLAN: Plan = { restS: 3600, legs: paperLegs(300), tolerancePercent: 20 };
export const SHORT_PLAN: Plan = { restS: 120, legs: paperLegs(60), tolerancePercent: 20 };

/** A band for each planned speed. The paper's legs give 3, 7.5 and 15 m/s. */
export function bandEdgesOf({ legs }: Plan): number[] {
  const speedsMps = [...new Set(legs.map(({ speedMps }) => speedMps))].sort((a, b) => a - b);
  return speedsMps.map((speedMps, i) => (i === 0 ? 0.6 * speedMps : (speedsMps[i - 1] + speedMps) / 2));
}
