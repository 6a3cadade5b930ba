import { pairedRows } from '../../analysis/pairing/selection.ts';
import type { ComparisonTable } from '../../analysis/types/analysis.ts';
import type { ColourRole } from './plotting/chart-definition.ts';

/** Fixed, so that a colour means the same in Live, in Explore, in the report, and from one drive to the next. */
const EDGES_DEG = [1, 2, 5, 10];
/** More pairs than a map can show would be drawn over each other, and the worst of them would colour it all. */
const MOST_STRETCHES = 1500;

const NO_CLASS = -1;

export const DIFFERENCE_CLASSES: { label: string; colour: ColourRole }[] = [
  { label: 'Under 1°', colour: 'level1' },
  { label: '1 to 2°', colour: 'level2' },
  { label: '2 to 5°', colour: 'level3' },
  { label: '5 to 10°', colour: 'level4' },
  { label: '10° or more', colour: 'level5' },
];

export interface DifferenceClasses {
  /** An index into `DIFFERENCE_CLASSES`, or `NO_CLASS` for an epoch that is not compared. */
  classOfEpoch: Int8Array;
  /** How many neighbouring pairs share one class, which is that of their RMS. Zero without pairs. */
  pairsAveraged: number;
}

export function classOfDifference(differenceDeg: number): number {
  return Number.isNaN(differenceDeg) ? NO_CLASS : EDGES_DEG.filter((edge) => Math.abs(differenceDeg) >= edge).length;
}

/** Sorts the pairs by the size of their difference, to colour a track. */
export function classifyDifferences({ length, exclusion, differenceDeg }: ComparisonTable): DifferenceClasses {
  const classOfEpoch = new Int8Array(length).fill(NO_CLASS);
  const pairs = pairedRows(exclusion);
  const pairsAveraged = Math.ceil(pairs.length / MOST_STRETCHES);
  for (let start = 0; start < pairs.length; start += pairsAveraged) {
    const stretch = pairs.subarray(start, start + pairsAveraged);
    let sum = 0;
    for (let i = 0; i < stretch.length; i++) sum += differenceDeg[stretch[i]] ** 2;
    const level = classOfDifference(Math.sqrt(sum / stretch.length));
    for (let i = 0; i < stretch.length; i++) classOfEpoch[stretch[i]] = level;
  }
  return { classOfEpoch, pairsAveraged };
}
