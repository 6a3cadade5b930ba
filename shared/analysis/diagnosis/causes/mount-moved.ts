import { REVERSING_DEG } from '../../../azimuth/reverse-gear.ts';
import { wrap180Deg } from '../../../math/series/angles.ts';
import { mean, rootMeanSquare } from '../../../math/statistics/moments.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { LEAST_MEDIAN_DEG } from '../../pairing/reversing.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, elapsed, plainSize, severityOf, spanAction } from '../evidence/cause.ts';
import { differencesOf, type Signals } from '../evidence/signals.ts';
import { placeOf, type Stretch, stretchesWhere } from '../evidence/stretches.ts';
import { type Explanation, type Motion, predicted, type SplitFinder } from '../fitting/explanation.ts';
import { harmonics } from './deviation.ts';

const LARGE_STEP_DEG = 3;
/** A change that has lasted less may be a disturbance. A whole curve needs longer, to be seen at several headings. */
const SHORTEST_SIDE_S = 30;

/** From one instant on, another bias, or another deviation curve as well. The instant was chosen to fit, so it costs. */
export function mountMoved(motion: Motion, findSplit: SplitFinder): Explanation[] {
  return (motion.oneHeading ? [false] : [false, true]).flatMap((curveChanged) => {
    const row = findSplit(curveChanged);
    const { timeS, length } = motion;
    const lasts =
      Math.min(timeS[row] - timeS[0], timeS[length - 1] - timeS[row]) >= SHORTEST_SIDE_S * (curveChanged ? 4 : 1);
    return lasts ? [changeAt(motion, row, curveChanged)] : [];
  });
}

function changeAt({ timeS, directionDeg, originS }: Motion, row: number, curveChanged: boolean): Explanation {
  const whole = [timeS.map(() => 1), ...(curveChanged ? harmonics(directionDeg) : [])];
  const after = whole.map((column) => column.subarray(row));
  const sides = [
    { startS: timeS[0], endS: timeS[row - 1] },
    { startS: timeS[row], endS: timeS[timeS.length - 1] },
  ];
  return {
    kind: 'mount-moved',
    columns: whole.map((column) => column.slice().fill(0, 0, row)),
    ridge: curveChanged ? 2e-4 : 1e-6,
    cost: curveChanged ? 0.4 : 0.25,
    slow: true,
    unit: 'deg',
    size: (coefficients) => (curveChanged ? rootMeanSquare : mean)(predicted(after, coefficients).map((deg) => -deg)),
    describe: ({ leastSize, partDeg }) => ({
      severity: severityOf(partDeg, leastSize >= LARGE_STEP_DEG),
      ...elapsed(sides[1], originS),
      actions: sides.map((side) => spanAction('keep-span', side, originS)),
      evidence: { curveChanged },
    }),
  };
}

/** A step of about half a turn is beyond a linear fit. The signals hold no reversing. */
export function findTurnedRound(signals: Signals): (Stretch & { offDeg: number })[] {
  const offsDeg = differencesOf(signals).map(Math.abs);
  // The difference of an erratic compass is everywhere, the far side included.
  if (median(offsDeg) > 180 - LEAST_MEDIAN_DEG) return [];
  return stretchesWhere(signals.pairs, (i) => offsDeg[i] > REVERSING_DEG)
    .map((stretch) => ({ ...stretch, offDeg: median(offsDeg.subarray(stretch.from, stretch.to)) }))
    .filter(({ startS, endS, offDeg }) => endS - startS >= SHORTEST_SIDE_S && offDeg > LEAST_MEDIAN_DEG);
}

export function turnedRound(turned: ReturnType<typeof findTurnedRound>, pairs: number, originS: number): Cause {
  const place = placeOf(turned, pairs, originS);
  const offDeg = Math.max(...turned.map((each) => each.offDeg));
  return cause('mount-moved', 'fault', {
    size: plainSize(offDeg, 'deg'),
    partDeg: offDeg * Math.sqrt(place.evidence.share ?? 0),
    ...place,
    evidence: { ...place.evidence, turnedRound: true },
  });
}

/** A bias that was given and is not this drive's: the mount has moved since it was measured. */
export function movedSinceMeasured(givenDeg: number, estimatedDeg: number, oneHeading: boolean): Cause | null {
  const offDeg = wrap180Deg(estimatedDeg - givenDeg);
  const partDeg = Math.abs(offDeg);
  const severity = severityOf(partDeg);
  if (severity === 'note') return null;
  return cause('mount-moved', severity, {
    size: plainSize(-offDeg, 'deg'),
    partDeg,
    alternatives: oneHeading ? ['deviation'] : [],
    actions: [{ type: 'set-bias', biasDeg: Number(estimatedDeg.toFixed(2)) }],
    evidence: { givenBias: true },
  });
}
