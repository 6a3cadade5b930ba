import { expect, test } from 'vitest';
import { testOutcome } from '../../../../renderer/screens/guided-test/test-outcome.ts';

const judged = (passed, checks = [{}]) => ({ passed, checks, passedReason: null });

test.each([
  ['a whole plan within its limits', judged(true), true, 'Pass'],
  ['half a plan within its limits', judged(true), false, 'Cannot tell'],
  ['half a plan beyond its limits', judged(false), false, 'Fail'],
  ['a limit that the drive cannot support', judged(null), true, 'Cannot tell'],
  ['a test with no limit', judged(null, []), true, 'Cannot tell'],
  ['a recording with no pair', null, false, 'Cannot tell'],
])('%s', (_, judgement, planIsComplete, word) => {
  expect(testOutcome(judgement, planIsComplete).word).toBe(word);
});
