import type { ProfileTrial } from '../../types/analysis.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, partBetweenDeg, plainSize, severityOf } from '../evidence/cause.ts';

/** A profile that leaves more than no profile does. If only its bias is off, the mount may have moved since. */
export function profileMisfit(trial: ProfileTrial | null, biasOffDeg: number): Cause | null {
  if (trial?.status !== 'misfits') return null;
  const { withDeg, withoutDeg } = trial;
  const partDeg = partBetweenDeg(withDeg, withoutDeg);
  const givenBias = Math.abs(biasOffDeg) > 0.95 * partDeg;
  return cause('profile-misfit', severityOf(partDeg, true), {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    alternatives: givenBias ? ['mount-moved'] : [],
    actions: [{ type: 'drop-profile' }],
    evidence: { withDeg, withoutDeg, givenBias },
  });
}
