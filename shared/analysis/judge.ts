import { headingCoverage } from '../calibration/terms/coverage.ts';
import { valuesAt } from '../comparison/pairing/differences.ts';
import { usualFieldUt } from '../comparison/pairing/field-strength.ts';
import type { Comparable, ComparedHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Figures } from '../comparison/terms/analysis.ts';
import type { Judgement } from '../comparison/terms/judgement.ts';
import { thinned } from '../statistics/thinning.ts';
import { checkLimits } from '../wording/limits.ts';
import { reachVerdict } from '../wording/verdict.ts';

const MOST_PAIRS_EXAMINED = 2048;

export interface Compared {
  input: Comparable;
  heading: ComparedHeading;
  figures: Figures;
  /** The epochs that are compared. It is the same array for as long as the heading and the selection are. */
  rows: Int32Array;
}

export function judge({ input, figures, rows }: Compared): Judgement {
  const { sectorsCovered } = headingCoverage(valuesAt(input.track.azimuthDeg, thinned(rows, MOST_PAIRS_EXAMINED)));
  const verdict = reachVerdict(figures, { fieldUt: usualFieldUt(input.compass), sectorsCovered });
  return { verdict, ...checkLimits(figures) };
}
