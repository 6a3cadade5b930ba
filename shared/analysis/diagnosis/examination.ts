import type { HeadingModel } from '../../compass/heading.ts';
import { thinned } from '../../math/statistics/thinning.ts';
import type { Compass } from '../../model/compass.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import { EXCLUSION_REASONS, type Figures, PAIRED } from '../types/analysis.ts';

const MOST_SAMPLES_FOR_ROUNDING = 200;

/** A compared drive, as the diagnosis gets it. */
export interface Examined {
  input: Comparable;
  heading: ComparedHeading;
  figures: Figures;
  /** The epochs that are compared. It is the same array for as long as the heading and the selection are. */
  rows: Int32Array;
}

export function originOf({ startS, track }: Comparable): number {
  return startS ?? track.timeS[0];
}

/** The pairs, with the epochs that the compass itself had left out: a faulty one must not choose its own test. */
export function rowsOf({ series: { exclusion }, settings }: Figures): Int32Array {
  const codes = [PAIRED, EXCLUSION_REASONS.indexOf('reversing')];
  if (settings.selection.excludeDisturbed) codes.push(EXCLUSION_REASONS.indexOf('disturbed'));
  const rows = new Int32Array(exclusion.length);
  let count = 0;
  for (let i = 0; i < exclusion.length; i++) if (codes.includes(exclusion[i])) rows[count++] = i;
  return rows.subarray(0, count);
}

export function withoutProfile(model: HeadingModel): HeadingModel {
  return { ...model, profile: null, iron: null, mirrored: false, deviation: null, latencyS: 0, biasDeg: null };
}

/** The step that a device rounds its heading to, or 0 if it is finer than a tenth of a degree. */
export function roundingDeg({ samples }: Compass, { choice }: HeadingModel): number {
  if (choice.source === 'field') return 0;
  const someDeg = thinned(samples.headingDeg, MOST_SAMPLES_FOR_ROUNDING);
  const isRound = (stepDeg: number): boolean =>
    someDeg.every((deg) => !(Math.abs(deg / stepDeg - Math.round(deg / stepDeg)) > 1e-6));
  return [1, 0.1].find(isRound) ?? 0;
}
