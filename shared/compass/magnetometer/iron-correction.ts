import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import type { Iron } from '../profile/profile.ts';
import type { LevelPoint } from './level-field.ts';

export function removeIron(point: LevelPoint, iron: Iron): void {
  const forward = point.forward - iron.offsetForward;
  const right = point.right - iron.offsetRight;
  point.forward = iron.scaleForward * forward + iron.scaleCross * right;
  point.right = iron.scaleCross * forward + iron.scaleRight * right;
}

/** Heading east, the field points to the left. A sensor that reads zero has no heading. */
export function fieldHeadingDeg(forward: number, right: number): number {
  return forward === 0 && right === 0 ? Number.NaN : wrap360Deg(Math.atan2(-right, forward) * DEG_PER_RAD);
}
