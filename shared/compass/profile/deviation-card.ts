import { wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { FEWEST_SAMPLES_IN_SECTOR, sectorOf } from './coverage.ts';
import { deviationDeg } from './deviation.ts';
import type { Deviation } from './profile.ts';
import type { Coverage } from './results.ts';

const STEP_DEG = 15;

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
