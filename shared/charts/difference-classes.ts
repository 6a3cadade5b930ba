import { pairedRows } from '../comparison/pairing/selection.ts';
import type { ComparisonTable } from '../comparison/terms/analysis.ts';
import { roundUp } from './plotting/axis-ticks.ts';

/** Where classes meet, in units of about a third of the RMS. */
const EDGE_UNITS = [1, 2, 4, 8];
const FINEST_UNIT_DEG = 0.01;
/** More pairs than a map can show would be drawn over each other, and the worst of them would colour it all. */
const MOST_STRETCHES = 1500;

const NO_CLASS = -1;

export interface DifferenceClasses {
  /** An index into `labels`, or `NO_CLASS` for an epoch that is not compared. */
  classOfEpoch: Int8Array;
  /** Five, from the smallest. None when there are no pairs. */
  labels: string[];
  /** How many neighbouring pairs share one class, which is that of their RMS. */
  pairsAveraged: number;
}

/** Sorts the pairs by the size of their difference, to colour a track. */
export function classifyDifferences({ length, exclusion, differenceDeg }: ComparisonTable): DifferenceClasses {
  const classOfEpoch = new Int8Array(length).fill(NO_CLASS);
  const pairs = pairedRows(exclusion);
  if (pairs.length === 0) return { classOfEpoch, labels: [], pairsAveraged: 1 };
  const rmsDeg = (rows: Int32Array): number => {
    let sum = 0;
    for (let i = 0; i < rows.length; i++) sum += differenceDeg[rows[i]] * differenceDeg[rows[i]];
    return Math.sqrt(sum / rows.length);
  };
  const unitDeg = roundUp(Math.max(FINEST_UNIT_DEG, Math.min(20, rmsDeg(pairs) / 3)));
  const edgesDeg = EDGE_UNITS.map((units) => units * unitDeg);
  const pairsAveraged = Math.ceil(pairs.length / MOST_STRETCHES);
  for (let start = 0; start < pairs.length; start += pairsAveraged) {
    const stretch = pairs.subarray(start, start + pairsAveraged);
    const sizeDeg = rmsDeg(stretch);
    const level = edgesDeg.filter((edgeDeg) => sizeDeg >= edgeDeg).length;
    for (let i = 0; i < stretch.length; i++) classOfEpoch[stretch[i]] = level;
  }
  const labels = edgesDeg.map((edgeDeg, i) => (i === 0 ? `Under ${edgeDeg}°` : `${edgesDeg[i - 1]} to ${edgeDeg}°`));
  return { classOfEpoch, labels: [...labels, `${edgesDeg.at(-1)}° or more`], pairsAveraged };
}
