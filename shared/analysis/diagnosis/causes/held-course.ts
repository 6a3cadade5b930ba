import { quantile } from '../../../math/statistics/quantile.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { placeOf, type Stretch, stretchesWhere } from '../evidence/stretches.ts';
import { epochStepsDeg } from '../evidence/turns.ts';

const SAME_DEG = 0.001;
/** A course that repeats more often than this is only rounded. */
const MOST_SHARE_HELD = 0.25;
const SHORTEST_S = 3;

/** A receiver that has lost the sky, or goes slowly, may repeat its last course. */
export function findHeldCourse(signals: Signals): Stretch[] {
  const { azimuth, pairs, epochS } = signals;
  const [beforeDeg, afterDeg] = [0, -epochS].map((lateS) => epochStepsDeg(azimuth, signals, lateS).map(Math.abs));
  if (!(quantile(beforeDeg, MOST_SHARE_HELD) > SAME_DEG)) return [];
  return stretchesWhere(pairs, (i) => beforeDeg[i] < SAME_DEG || afterDeg[i] < SAME_DEG).filter(
    ({ from, to, startS, endS }) => to - from > 3 && endS - startS >= SHORTEST_S,
  );
}

export function heldCourse(stretches: Stretch[], pairs: number, partDeg: number, originS: number): Cause {
  const place = placeOf(stretches, pairs, originS);
  return cause('gnss-noise', severityOf(partDeg), {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    ...place,
    evidence: { ...place.evidence, held: true },
  });
}
