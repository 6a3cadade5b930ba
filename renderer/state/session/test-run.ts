import { computed } from '@preact/signals';
import { z } from 'zod';
import { testDefinitionSchema } from '../../../shared/analysis/types/test-definition.ts';
import { preference } from '../../preferences/preference.ts';
import { recordingId } from './session.ts';

const testRunSchema = z.object({
  /** A test has a recording of its own, and lasts as long as that. */
  recordingId: z.string(),
  definition: testDefinitionSchema,
  /** Indices of the steps that the user put off. They still gather time. */
  skipped: z.array(z.int()),
  /** Its own rest is then used, rather than an older sigma in the profile. */
  rested: z.boolean(),
});
export type TestRun = z.infer<typeof testRunSchema>;

/** The guided test that is running, or whose result is shown. */
export const testRun = preference('guidedTest', testRunSchema.nullable(), null);
export const runningTest = computed(() => (testRun.value?.recordingId === recordingId.value ? testRun.value : null));
