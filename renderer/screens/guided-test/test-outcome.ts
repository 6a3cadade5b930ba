import type { Judgement } from '../../../shared/analysis/types/judgement.ts';
import type { Tone } from '../../connection/notices.ts';

export interface TestOutcome {
  tone: Tone;
  word: string;
  reason: string | null;
}

/** Half of a plan can show a failure, but never a pass. Without a judgement, the recording could not be compared. */
export function testOutcome(
  judgement: Pick<Judgement, 'checks' | 'passed' | 'passedReason'> | null,
  planIsComplete: boolean,
): TestOutcome {
  const cannotTell = (reason: string | null): TestOutcome => ({ tone: 'warning', word: 'Cannot tell', reason });
  if (!judgement) return cannotTell('Nothing could be compared.');
  const { checks, passed, passedReason } = judgement;
  if (checks.length === 0) return cannotTell('The test sets no limit.');
  if (passed === false) return { tone: 'error', word: 'Fail', reason: passedReason };
  if (passed === null) return cannotTell(passedReason);
  if (!planIsComplete) return cannotTell('What was driven is within the limits, but the plan was not finished.');
  return { tone: 'good', word: 'Pass', reason: passedReason };
}
