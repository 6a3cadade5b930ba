import type { Cause } from '../../types/finding.ts';
import { cause, plainSize } from '../evidence/cause.ts';

export const FEWEST_PAIRS = 30;
/** Errors stay alike for seconds, so a fast receiver does not make a short drive longer. */
const SHORTEST_DRIVE_S = 20;

export function tooLittleData(pairs: number, epochIntervalS: number): Cause | null {
  if (pairs >= FEWEST_PAIRS && pairs * epochIntervalS >= SHORTEST_DRIVE_S) return null;
  return cause('too-little-data', 'fault', {
    size: plainSize(pairs, 'pairs'),
    evidence: { drivenS: pairs * epochIntervalS },
  });
}
