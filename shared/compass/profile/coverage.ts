import { wrap360Deg } from '../../math/series/angles.ts';
import type { Coverage } from './results.ts';

export const SECTORS = 12;
const SECTOR_DEG = 360 / SECTORS;
export const SECTORS_FOR_DEVIATION = 8;
export const FEWEST_SAMPLES_IN_SECTOR = 3;

export function sectorOf(headingDeg: number): number {
  return Math.floor(wrap360Deg(headingDeg) / SECTOR_DEG);
}

/** Of the headings that are known. */
export function headingCoverage(headingsDeg: ArrayLike<number>): Coverage {
  const sectorCounts = new Array<number>(SECTORS).fill(0);
  for (let i = 0; i < headingsDeg.length; i++) {
    if (!Number.isNaN(headingsDeg[i])) sectorCounts[sectorOf(headingsDeg[i])]++;
  }
  return { sectorCounts, sectorsCovered: sectorCounts.filter((count) => count >= FEWEST_SAMPLES_IN_SECTOR).length };
}
