import { cross, type Vector3 } from '../../../math/rotations.ts';
import { DEG_PER_RAD, summariseAngles, wrap180Deg, wrap360Deg } from '../../../math/series/angles.ts';

/** No vehicle turns by a quarter within this time. */
const LONGEST_STEP_S = 1.1;
const STEP_TOLERANCE_DEG = 15;
/** How near the field's own yaw must come to a multiple of 90° off the logged one. */
const FIELD_TOLERANCE_DEG = 30;
/** The yaw of a top that points nearly up swings wildly. */
const LEAST_LEVEL = 0.3;

export interface Yaw {
  hostS: number;
  yawDeg: number;
  /** Of the phone's top, by the field. */
  fieldYawDeg: number;
  /** The cosine of the pitch. */
  level: number;
}

export function yawOfField(field: Vector3, down: Vector3): number {
  const east = cross(down, field);
  return Math.atan2(east[1], cross(east, down)[1]) * DEG_PER_RAD;
}

function nearestQuarterDeg(angleDeg: number, toleranceDeg: number): number {
  const quarterDeg = 90 * Math.round(angleDeg / 90);
  return Math.abs(angleDeg - quarterDeg) < toleranceDeg ? wrap360Deg(quarterDeg) : Number.NaN;
}

/**
 * GnssLogger adds the screen's rotation to the yaw, and does not log it. A step in the yaw shows when it changed, and
 * the field what it was. Gives how many yaws were changed.
 */
export function undoScreenRotation(yaws: Yaw[]): number {
  const stretches = [{ stepDeg: 0, yaws: [] as Yaw[] }];
  for (const [i, yaw] of yaws.entries()) {
    const last = yaws[i - 1] ?? yaw;
    const stepDeg = nearestQuarterDeg(wrap180Deg(yaw.yawDeg - last.yawDeg), STEP_TOLERANCE_DEG);
    const fieldFollows = Math.abs(wrap180Deg(yaw.fieldYawDeg - last.fieldYawDeg - stepDeg)) < FIELD_TOLERANCE_DEG;
    const isSudden = yaw.hostS - last.hostS < LONGEST_STEP_S;
    if (stepDeg > 0 && isSudden && !fieldFollows && yaw.level > LEAST_LEVEL) stretches.push({ stepDeg, yaws: [] });
    stretches[stretches.length - 1].yaws.push(yaw);
  }
  let [screenDeg, changed] = [0, 0];
  for (const { stepDeg, yaws: own } of stretches) {
    const differencesDeg = own.map((yaw) => (yaw.level > LEAST_LEVEL ? yaw.yawDeg - yaw.fieldYawDeg : Number.NaN));
    const { meanDeg, sigmaDeg } = summariseAngles(differencesDeg);
    const byFieldDeg = sigmaDeg < FIELD_TOLERANCE_DEG ? nearestQuarterDeg(meanDeg, FIELD_TOLERANCE_DEG) : Number.NaN;
    screenDeg = Number.isNaN(byFieldDeg) || byFieldDeg === 180 ? wrap360Deg(screenDeg + stepDeg) : byFieldDeg;
    for (const yaw of own) yaw.yawDeg -= screenDeg;
    if (screenDeg > 0) changed += own.length;
  }
  return changed;
}
