import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import type { Points, StripLines } from './strip-lines.ts';

/** Few and far apart, so that an axis seldom changes. Each quarter of an arc is a round number. */
const ARCS_DEG = [40, 120];
const WHOLE_TURN = { min: 0, max: 360 };
const DIFFERENCE_LIMITS_DEG = [1, 2, 5, 10, 20, 45, 90, 180];
const EMPTY_LIMIT_DEG = 5;
/** The share of the drawn differences that the axis must hold: one spike must not flatten the rest. */
const SHARE_ON_AXIS = 0.99;
const SPEED_STEP = 5;

interface Range {
  min: number;
  max: number;
}

/** The axis of the difference reaches beyond `shownDeg`, so that a limit there can be seen. */
export function stripRanges(lines: StripLines, shownDeg = 0): Record<'angle' | 'difference' | 'speed', Range> {
  const limitDeg = Math.max(
    differenceLimitDeg(lines.difference),
    DIFFERENCE_LIMITS_DEG.find((deg) => deg > shownDeg) ?? 180,
  );
  const fastest = lines.speed.reduce((most, { y }) => Math.max(most, y || 0), 1);
  return {
    angle: angleRange([...lines.azimuth, ...lines.heading]),
    difference: { min: -limitDeg, max: limitDeg },
    speed: { min: 0, max: Math.ceil(fastest / SPEED_STEP) * SPEED_STEP },
  };
}

/** Adds whole turns to the angles, so that a line runs through north on an axis such as 340° to 380°. */
export function turnInto(points: Points, range: Range): void {
  if (range === WHOLE_TURN) return;
  const middleDeg = (range.min + range.max) / 2;
  for (const point of points) point.y = middleDeg + wrap180Deg(point.y - middleDeg);
}

/** On a steady course the axis closes in on it. */
function angleRange(points: Points): Range {
  const firstDeg = points.find(({ y }) => !Number.isNaN(y))?.y ?? Number.NaN;
  let [lowDeg, highDeg] = [firstDeg, firstDeg];
  for (const { y } of points) {
    if (Number.isNaN(y)) continue;
    const angleDeg = firstDeg + wrap180Deg(y - firstDeg);
    lowDeg = Math.min(lowDeg, angleDeg);
    highDeg = Math.max(highDeg, angleDeg);
  }
  const ranges = ARCS_DEG.map((arcDeg) => {
    const middleDeg = (arcDeg / 4) * Math.round((lowDeg + highDeg) / 2 / (arcDeg / 4));
    return { min: middleDeg - arcDeg / 2, max: middleDeg + arcDeg / 2 };
  });
  return ranges.find(({ min, max }) => min < lowDeg && highDeg < max) ?? WHOLE_TURN;
}

function differenceLimitDeg(difference: Points): number {
  const allowed = (1 - SHARE_ON_AXIS) * difference.length;
  const beyond = (limitDeg: number): number => difference.reduce((n, { y }) => n + Number(Math.abs(y) > limitDeg), 0);
  const fitting = DIFFERENCE_LIMITS_DEG.find((limitDeg) => beyond(limitDeg) <= allowed);
  return (difference.length > 0 && fitting) || EMPTY_LIMIT_DEG;
}
