import { anglesAt } from '../../../math/series/angle-series.ts';
import { summariseAngles } from '../../../math/series/angles.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { arcDeg } from '../evidence/turns.ts';

/** One sector of a deviation card. */
const ONE_HEADING_ARC_DEG = 30;
const SMOOTHING_STEPS = [-2, -1, 1, 2];

export function isOneHeading(signals: Signals): boolean {
  return drivenArcDeg(signals) < ONE_HEADING_ARC_DEG;
}

/** It matters only to a limit on the bias: every other figure holds, for that heading. */
export function oneHeading(signals: Signals, biasIsJudged: boolean): Cause | null {
  if (!isOneHeading(signals)) return null;
  return cause('one-heading', biasIsJudged ? 'caution' : 'note', {
    size: plainSize(drivenArcDeg(signals), 'deg'),
    evidence: { directionDeg: summariseAngles(signals.pairs.azimuthDeg).meanDeg },
  });
}

/** Averaged over a few seconds, since the noise of a slow receiver is no change of heading. */
function drivenArcDeg({ pairs, azimuth, intervalS }: Signals): number {
  const rawDeg = arcDeg(pairs.azimuthDeg);
  if (rawDeg < ONE_HEADING_ARC_DEG || rawDeg > 4 * ONE_HEADING_ARC_DEG) return rawDeg;
  const around = SMOOTHING_STEPS.map((steps) => anglesAt(azimuth, pairs.timeS, steps * Math.max(1, intervalS)));
  return arcDeg(pairs.azimuthDeg.map((deg, i) => summariseAngles([deg, ...around.map((each) => each[i])]).meanDeg));
}
