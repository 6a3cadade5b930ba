import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { Deviation } from './profile.ts';

/** What to add to a compass's heading, apart from the constant bias. */
export function deviationDeg({ bDeg, cDeg, dDeg, eDeg }: Deviation, compassDeg: number): number {
  const sin = Math.sin(compassDeg * RAD_PER_DEG);
  const cos = Math.cos(compassDeg * RAD_PER_DEG);
  return bDeg * sin + cDeg * cos + dDeg * 2 * sin * cos + eDeg * (cos * cos - sin * sin);
}

/** The columns of B, C, D and E. */
export function harmonics(anglesDeg: Float64Array): Float64Array[] {
  return [1, 2].flatMap((order) =>
    [Math.sin, Math.cos].map((wave) => anglesDeg.map((deg) => wave(order * deg * RAD_PER_DEG))),
  );
}
