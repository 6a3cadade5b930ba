import { batch, computed } from '@preact/signals';
import { z } from 'zod';
import {
  BUILT_IN_TESTS,
  PAPER_TEST,
  planSchema,
  TEN_MINUTE_CHECK,
  type TestDefinition,
  testDefinitionSchema,
} from '../../../shared/analysis/types/test-definition.ts';
import { preference } from '../../preferences/preference.ts';
import { freeName } from './free-name.ts';
import { recordingId } from './session.ts';

const BUILT_IN = Object.values(BUILT_IN_TESTS);

const storedTests = preference('tests', z.array(testDefinitionSchema).nullable(), null);
/** Version 0.1.0 stored one plan with no name. It stands as the user's first test. */
const unnamedPlan = preference('plan', planSchema.nullable(), null);
const ownTests = computed(
  () => storedTests.value ?? (unnamedPlan.value ? [{ ...PAPER_TEST, name: 'My plan', plan: unnamedPlan.value }] : []),
);
const chosenName = preference('test', z.string().nullable(), null);

export const tests = computed(() => [...BUILT_IN, ...ownTests.value]);
/** The one that the guided test runs next. */
export const chosenTest = computed(() => testNamed(chosenName.value) ?? ownTests.value[0] ?? TEN_MINUTE_CHECK);

export function testNamed(wanted: string | null): TestDefinition | undefined {
  return tests.value.find(({ name }) => name === wanted);
}

/** With `inForce`, which a recording may keep after the test itself has gone. */
export function testNames(inForce: string | null = null): string[] {
  return [...new Set([...tests.value.map(({ name }) => name), ...(inForce === null ? [] : [inForce])])];
}

export function isBuiltIn(test: TestDefinition): boolean {
  return BUILT_IN.includes(test);
}

export function chooseTest(name: string): void {
  chosenName.value = name;
}

/** Chooses it, under a name that replaces no other test but `replaced`. */
export function addTest(test: TestDefinition, replaced?: TestDefinition): void {
  const others = ownTests.value.filter((own) => own !== replaced);
  const name = freeName(test.name, [...BUILT_IN, ...others]);
  batch(() => {
    storedTests.value = [...others, { ...test, name }].sort((a, b) => a.name.localeCompare(b.name));
    chosenName.value = name;
  });
}

/** A built-in test means the same on every laptop, so a change to it goes into a copy. */
export function changeTest(changes: Partial<TestDefinition>): void {
  const before = chosenTest.value;
  addTest({ ...before, ...(isBuiltIn(before) && { name: `${before.name}, changed` }), ...changes }, before);
}

export function deleteTest(test: TestDefinition): void {
  batch(() => {
    storedTests.value = ownTests.value.filter((own) => own !== test);
    chosenName.value = TEN_MINUTE_CHECK.name;
  });
}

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
