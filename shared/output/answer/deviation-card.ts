import { valuesAt } from '../../analysis/pairing/differences.ts';
import { pairedRows } from '../../analysis/pairing/selection.ts';
import type { Figures } from '../../analysis/types/analysis.ts';
import { headingCoverage } from '../../compass/profile/coverage.ts';
import { type CardRow, deviationCard } from '../../compass/profile/deviation.ts';
import { bearingText, signedText } from '../wording/numbers.ts';
import type { WordedTable } from '../wording/table.ts';
import { worthSaving } from './fitted-profile.ts';

/** Null when the drive gives no curve, or one that is worse held out than none. */
export function deviationCardOf(
  figures: Pick<Figures, 'calibrated' | 'compassShare' | 'series' | 'rmsDeg'>,
): CardRow[] | null {
  const { calibrated, series } = figures;
  if (!calibrated?.deviation || !worthSaving(figures)) return null;
  const readDeg = valuesAt(series.refinedCompassDeg, pairedRows(series.exclusion));
  return deviationCard(calibrated.biasDeg, calibrated.deviation, headingCoverage(readDeg));
}

export function deviationCardTable(card: CardRow[], reference: 'magnetic' | 'true'): WordedTable {
  const undriven = card.some(({ driven }) => !driven) ? ' Headings marked * were not driven.' : '';
  return {
    title: 'Deviation card',
    head: ['Compass reads', 'Add', `${reference === 'true' ? 'True' : 'Magnetic'} heading`],
    rows: card.map(({ compassDeg, deviationDeg, correctedDeg, driven }) => [
      `${String(compassDeg).padStart(3, '0')}°${driven ? '' : ' *'}`,
      signedText(deviationDeg, 1),
      bearingText(correctedDeg),
    ]),
    note: `What to add includes the mounting bias, and is positive east. A heading from the field is read after its iron is removed.${undriven}`,
  };
}
