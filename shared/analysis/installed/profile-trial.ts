import { type HeadingModel, headingSeries, withoutProfile } from '../../compass/heading.ts';
import { anglesAt } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { rootMeanSquare, thinned } from '../../math/statistics/samples.ts';
import { differencesDeg, valuesAt } from '../pairing/differences.ts';
import type { Comparable } from '../pairing/north-and-axes.ts';
import { referenceOf } from '../pairing/north-and-axes.ts';
import type { Figures, ProfileTrial } from '../types/analysis.ts';

const MOST_PAIRS_TRIED = 8192;
const CLEARLY_WORSE_RATIO = 1.25;
/** What a profile must add, in squares, to misfit. Its bias gets more room: with no profile the drive's own is removed. */
const LEAST_ADDED_DEG = { spread: 0.75, withBias: 2 };

/** Compares the same pairs with the profile that was given and without it. */
export function tryProfile(
  input: Comparable,
  model: HeadingModel,
  rows: Int32Array,
  figures: Pick<Figures, 'settings' | 'rmsDeg' | 'biasSource'> & { differenceDeg: Float64Array },
): ProfileTrial | null {
  const { profile } = figures.settings;
  if (!profile) return null;
  const { name } = profile;
  if (!model.profile) {
    const status = profile.heading === model.choice.source ? 'other-axes' : 'other-heading';
    return { name, status, withDeg: Number.NaN, withoutDeg: Number.NaN };
  }
  const { track, compass } = input;
  const someRows = thinned(rows, MOST_PAIRS_TRIED);
  const plainDeg = anglesAt(headingSeries(compass, withoutProfile(model)), valuesAt(track.timeS, someRows), 0);
  const withoutDeg = spreadDeg(differencesDeg(valuesAt(referenceOf(input).headingDeg, someRows), plainDeg, 0));
  const isWorse = (deg: number, leastAddedDeg: number): boolean =>
    deg > Math.max(CLEARLY_WORSE_RATIO * withoutDeg, Math.hypot(withoutDeg, leastAddedDeg));
  const misfits =
    isWorse(spreadDeg(valuesAt(figures.differenceDeg, someRows)), LEAST_ADDED_DEG.spread) ||
    (figures.biasSource === 'profile' && isWorse(figures.rmsDeg, LEAST_ADDED_DEG.withBias));
  return { name, status: misfits ? 'misfits' : 'fits', withDeg: figures.rmsDeg, withoutDeg };
}

function spreadDeg(anglesDeg: Float64Array): number {
  const meanDeg = summariseAngles(anglesDeg).meanDeg || 0;
  return rootMeanSquare(anglesDeg.map((deg) => wrap180Deg(deg - meanDeg)));
}
