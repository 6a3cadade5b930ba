import { type Figures, PAIRED } from '../../analysis/types/analysis.ts';
import { headingCoverage } from '../../compass/profile/coverage.ts';
import { type CardRow, deviationCard } from '../../compass/profile/deviation-card.ts';
import { worthSaving } from './fitted-profile.ts';

/** Null when the drive gives no curve, or one that is worse held out than none. */
export function deviationCardOf(figures: Pick<Figures, 'calibrated' | 'series' | 'rmsDeg'>): CardRow[] | null {
  const { calibrated, series } = figures;
  if (!calibrated?.deviation || !worthSaving(figures)) return null;
  const readDeg = series.refinedCompassDeg.filter((_, row) => series.exclusion[row] === PAIRED);
  return deviationCard(calibrated.biasDeg, calibrated.deviation, headingCoverage(readDeg));
}
