import { RAD_PER_DEG, wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { FEWEST_SAMPLES_IN_SECTOR, sectorOf } from './coverage.ts';
import type { Deviation } from './profile.ts';
import type { Coverage } from './results.ts';

const STEP_DEG = 15;
const SINES = Float64Array.from({ length: 451 }, (_, deg) => Math.sin(deg * RAD_PER_DEG));

/** What to add to a compass's heading, apart from the constant bias. */
export function deviationDeg({ bDeg, cDeg, dDeg, eDeg }: Deviation, compassDeg: number): number {
  // It runs for every epoch, so the whole degrees come from a table, and the rest from a series that is exact to 1e-12.
  const wrappedDeg = compassDeg >= 0 && compassDeg < 360 ? compassDeg : wrap360Deg(compassDeg);
  const whole = (wrappedDeg + 0.5) | 0;
  const rest = (wrappedDeg - whole) * RAD_PER_DEG;
  const restSin = rest * (1 - rest * rest * (1 / 6));
  const restCos = 1 - rest * rest * (0.5 - rest * rest * (1 / 24));
  const sin = SINES[whole] * restCos + SINES[whole + 90] * restSin;
  const cos = SINES[whole + 90] * restCos - SINES[whole] * restSin;
  return bDeg * sin + cDeg * cos + dDeg * 2 * sin * cos + eDeg * (cos * cos - sin * sin);
}

/** The columns of B, C, D and E. */
export function harmonics(anglesDeg: Float64Array): Float64Array[] {
  return [1, 2].flatMap((order) =>
    [Math.sin, Math.cos].map((wave) => anglesDeg.map((deg) => wave(order * deg * RAD_PER_DEG))),
  );
}

export interface CardRow {
  /** What the compass reads, after any iron correction. */
  compassDeg: number;
  /** To add to the reading, positive east. It includes the mounting bias. */
  deviationDeg: number;
  /** The heading that this gives, before declination. */
  correctedDeg: number;
  /** False where the curve is only continued from other headings. */
  driven: boolean;
}

/** The deviation at every 15° of the compass's reading. `coverage` is by that reading, where it is known. */
export function deviationCard(biasDeg: number, deviation: Deviation, coverage: Coverage | null = null): CardRow[] {
  const wasDriven = (deg: number): boolean =>
    !coverage || coverage.sectorCounts[sectorOf(deg)] >= FEWEST_SAMPLES_IN_SECTOR;
  return Array.from({ length: 360 / STEP_DEG }, (_, step) => {
    const compassDeg = step * STEP_DEG;
    const addedDeg = wrap180Deg(biasDeg + deviationDeg(deviation, compassDeg));
    // A heading on the edge of two sectors belongs to both.
    const driven = wasDriven(compassDeg) || wasDriven(compassDeg - 1);
    return { compassDeg, deviationDeg: addedDeg, correctedDeg: wrap360Deg(compassDeg + addedDeg), driven };
  });
}
