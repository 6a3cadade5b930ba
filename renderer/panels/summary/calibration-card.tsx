import type { JSX } from 'preact';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import type { CardRow } from '../../../shared/compass/profile/deviation.ts';
import { deviationCardTable } from '../../../shared/output/answer/deviation-card.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { calibrationFacts } from '../../../shared/output/wording/results.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { FactList, WordedTableView } from '../../components/worded.tsx';
import { attempt } from '../../connection/notices.ts';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { copyCalibration } from '../correction/correction-dialog.tsx';

interface CalibrationCardProps {
  analysis: AnalysisFigures;
  exploration: Exploration;
  card: CardRow[] | null;
  onSave(): void;
}

/** The fit, to keep or to take elsewhere. One that is no better held out is not offered. */
export function CalibrationCard({ analysis, exploration, card, onSave }: CalibrationCardProps): JSX.Element | null {
  const fit = analysis.calibrated;
  if (!fit?.improves || analysis.findings.some(voidsFigures)) return null;
  const actions = (
    <>
      <Button onClick={() => attempt(() => copyCalibration(exploration))}>Copy with its formula</Button>
      <Button onClick={onSave}>Save as a profile…</Button>
    </>
  );
  return (
    <Card title="The calibration" actions={actions}>
      <FactList facts={calibrationFacts(fit)} />
      {[...fit.advice, doubtsText(fit) ?? []].flat().map((advice) => (
        <p key={advice} class="small">
          {withoutFlags(advice)}
        </p>
      ))}
      {card && (
        <details class="summary-more">
          <summary>Deviation card</summary>
          <WordedTableView table={deviationCardTable(card, analysis.heading.reference)} />
        </details>
      )}
    </Card>
  );
}
