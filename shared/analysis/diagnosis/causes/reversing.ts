import type { Reversing } from '../../types/analysis.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, elapsed, partBetweenDeg, plainSize, severityOf } from '../evidence/cause.ts';

/** Left out, reversing is only counted. Left in, each pair of it outweighs thousands. */
export function reversing(backwards: Reversing | null, rmsDeg: number, originS: number): Cause | null {
  if (!backwards) return null;
  const { pairs, forwardRmsDeg, excluded, forwardUnknown, spans } = backwards;
  const partDeg = excluded ? Number.NaN : partBetweenDeg(rmsDeg, forwardRmsDeg);
  const listed = spans.map((span) => elapsed(span, originS));
  return cause('reversing', severityOf(partDeg, forwardUnknown), {
    size: plainSize(pairs, 'pairs'),
    partDeg,
    ...(listed.length === 1 && listed[0]),
    actions: excluded ? [] : [{ type: 'exclude-reversing' }],
    evidence: { included: !excluded, forwardUnknown, withDeg: rmsDeg, withoutDeg: forwardRmsDeg, spans: listed },
  });
}
