import { z } from 'zod';
import { DEFAULT_MIN_SPEED_MPS } from '../../azimuth/azimuth.ts';
import { LONGEST_LABEL } from '../../compass/profile/profile.ts';
import { readVersionedJson } from '../../text/versioned-json.ts';
import {
  type AnalysisSettings,
  bandEdgesSchema,
  limitsSchema,
  type Plan,
  planSchema,
  selectionSchema,
  speedMpsSchema,
} from './settings.ts';

export { LONGEST_STEP_S, MOST_LEGS, type Plan, planSchema } from './settings.ts';

const TEST_VERSION = 1;

/** What to drive, which epochs count, and what passes. Unknown keys are refused: a misspelt limit would pass all. */
export const testDefinitionSchema = z.strictObject({
  version: z.literal(TEST_VERSION),
  name: z.string().trim().min(1).max(LONGEST_LABEL),
  plan: planSchema,
  minSpeedMps: speedMpsSchema.default(DEFAULT_MIN_SPEED_MPS),
  /** `auto`: a band for each leg of the plan. */
  bandEdgesMps: bandEdgesSchema,
  selection: z.strictObject(selectionSchema.shape).prefault({}),
  limits: z.strictObject(limitsSchema.shape).prefault({}),
});
export type TestDefinition = z.infer<typeof testDefinitionSchema>;

function atPaperSpeeds(name: string, restS: number, usableS: number): TestDefinition {
  const legs = [5, 10, 20].map((speedMps) => ({ speedMps, usableS }));
  // The paper sets no limit. Its own equipment differs by about 3° RMS over these legs, and passes this one.
  return testDefinitionSchema.parse({ version: TEST_VERSION, name, plan: { restS, legs }, limits: { maxRmsDeg: 5 } });
}

export const TEN_MINUTE_CHECK = atPaperSpeeds('Ten-minute check', 120, 120);
/** The paper gives the hour at rest and the speeds. It says only that its legs were about equally long. */
export const PAPER_TEST = atPaperSpeeds("The paper's test", 3600, 300);
export const BUILT_IN_TESTS = { 'ten-minute': TEN_MINUTE_CHECK, paper: PAPER_TEST };

/** A band for each planned speed. The paper's legs give 3, 7.5 and 15 m/s. */
export function bandEdgesOf({ legs }: Plan): number[] {
  const speedsMps = [...new Set(legs.map(({ speedMps }) => speedMps))].sort((a, b) => a - b);
  return speedsMps.map((speedMps, i) => (i === 0 ? 0.6 * speedMps : (speedsMps[i - 1] + speedMps) / 2));
}

/** The settings that a test fixes, to lay over the others. */
export function settingsOfTest(
  test: TestDefinition,
): Pick<AnalysisSettings, 'test' | 'plan' | 'minSpeedMps' | 'bandEdgesMps' | 'selection' | 'limits'> {
  const { name, plan, minSpeedMps, selection, limits } = test;
  const bandEdgesMps = test.bandEdgesMps === 'auto' ? bandEdgesOf(plan) : test.bandEdgesMps;
  return { test: name, plan, minSpeedMps, bandEdgesMps, selection, limits };
}

export function testToJson(test: TestDefinition): string {
  return `${JSON.stringify(test, null, 2)}\n`;
}

/** `origin` names the file in messages. */
export function testFromJson(text: string, origin: string): TestDefinition {
  const remedy = 'Correct it, or export it again from the guided test.';
  const format = { noun: 'test definition', version: TEST_VERSION, schema: testDefinitionSchema, remedy };
  return readVersionedJson(text, origin, format);
}
