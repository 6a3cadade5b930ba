import type { Cause, Evidence } from '../../types/finding.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import { placeOf } from '../evidence/stretches.ts';
import { type Burst, peakDegOf, sumOf } from '../fitting/bursts.ts';

const LARGE_PEAK_DEG = 10;

export function disturbance(all: Burst[], pairs: number, originS: number, witness: Evidence['witness']): Cause | null {
  const bursts = all.filter(({ culprit }) => culprit === 'compass');
  if (bursts.length === 0) return null;
  const partDeg = Math.sqrt(sumOf(bursts, 'compass') / pairs);
  const peakDeg = peakDegOf(bursts);
  const place = placeOf(bursts, pairs, originS, ({ sumDeg2 }) => sumDeg2);
  return cause('disturbance', severityOf(partDeg, peakDeg >= LARGE_PEAK_DEG && bursts.length > 1), {
    size: plainSize(peakDeg, 'deg'),
    partDeg,
    ...place,
    actions: witness === 'azimuth' ? place.actions : [{ type: 'exclude-disturbed' }],
    evidence: { witness, ...place.evidence },
  });
}
