import type { Cause } from '../../types/finding.ts';
import { cause, elapsed, plainSize, spanAction } from '../evidence/cause.ts';

export interface TimeStep {
  timeS: number;
  stepS: number;
  followed: boolean;
}

/** The largest step of the receiver's clock. One that the pairing followed leaves no mark on the figures. */
export function timeStep(steps: TimeStep[], originS: number): Cause | null {
  const [step] = steps.toSorted(
    (a, b) => Number(a.followed) - Number(b.followed) || Math.abs(b.stepS) - Math.abs(a.stepS),
  );
  if (!step) return null;
  const instant = ({ timeS }: TimeStep): { startS: number; endS: number } => ({ startS: timeS, endS: timeS });
  return cause('time-step', step.followed ? 'note' : 'caution', {
    size: plainSize(step.stepS, 's'),
    ...elapsed(instant(step), originS),
    actions: step.followed ? [] : [spanAction('leave-out-span', { startS: originS, endS: step.timeS }, originS)],
    evidence: { included: !step.followed, spans: steps.map((each) => elapsed(instant(each), originS)) },
  });
}
