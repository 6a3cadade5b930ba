import type { JSX } from 'preact';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import { deviationCardTable } from '../../../shared/output/answer/deviation-card.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { calibrationFacts } from '../../../shared/output/wording/results.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { FactList, Sentences, WordedTableView } from '../../components/worded.tsx';
import { copyCalibration } from '../correction/correction-dialog.tsx';
import type { Compared } from './explored.ts';
import { offerProfile } from './save-profile-dialog.tsx';

/** The fit, to keep or to take elsewhere. One that is no better held out is not offered. */
export function CalibrationCard(props: Compared): JSX.Element | null {
  const { exploration, examination, analysis } = props;
  const card = examination.deviationCard;
  const fit = analysis.calibrated;
  if (!fit?.improves || analysis.findings.some(voidsFigures)) return null;
  const actions = (
    <>
      <Button onClick={() => copyCalibration(exploration)}>Copy with its formula</Button>
      <Button onClick={() => offerProfile(props)}>Save as a profile…</Button>
    </>
  );
  return (
    <Card title="The calibration" actions={actions}>
      <FactList facts={calibrationFacts(fit)} />
      <Sentences texts={[...fit.advice, doubtsText(fit) ?? []].flat()} />
      {card && (
        <details class="summary-more">
          <summary>Deviation card</summary>
          <WordedTableView table={deviationCardTable(card, analysis.heading.reference)} />
        </details>
      )}
    </Card>
  );
}
