import { EXCLUSION_REASONS, PAIRED } from '../../../shared/analysis/types/analysis.ts';
import type { TestDefinition } from '../../../shared/analysis/types/test-definition.ts';
import { EXCLUSION_LABELS } from '../../../shared/output/wording/figures.ts';
import { FIX_LABELS } from '../../panels/session/link-wording.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { latestExclusion } from './conduct-test.ts';
import { targetText } from './step-list.tsx';

export function poorFix({ selection: { minFixQuality } }: TestDefinition): string[] {
  const quality = comparison.peek().chosen.lastPair?.quality ?? Number.NaN;
  if (minFixQuality === null || !(quality < minFixQuality)) return [];
  return [`The fix is “${FIX_LABELS[quality]}”, and the test’s least fix is “${FIX_LABELS[minFixQuality]}”`];
}

/** Why driving at a leg's speed adds no time to it. Undefined while it does. */
export function whyNotCounted(test: TestDefinition, speedMps: number): string | undefined {
  const { analysis } = comparison.peek().chosen;
  const reason = latestExclusion.value === PAIRED ? undefined : EXCLUSION_REASONS[latestExclusion.value];
  return [
    ...poorFix(test).map((text) => `${text}.`),
    speedMps < test.minSpeedMps && `The test’s least speed is ${targetText(test.minSpeedMps)}.`,
    analysis ? reason && `Left out: ${EXCLUSION_LABELS[reason]}.` : 'No epoch passes the test’s selection so far.',
  ].find((text) => typeof text === 'string');
}
