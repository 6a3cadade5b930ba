import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { Deviation } from './profile.ts';

/** What to add to a compass's heading, apart from the constant bias. */
export function deviationDeg({ bDeg, cDeg, dDeg, eDeg }: Deviation, compassDeg: number): number {
  const sin = Math.sin(compassDeg * RAD_PER_DEG);
  const cos = Math.cos(compassDeg * RAD_PER_DEG);
  return bDeg * sin + cDeg * cos + dDeg * 2 * sin * cos + eDeg * (cos * cos - sin * sin);
}
