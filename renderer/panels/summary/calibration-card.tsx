import type { JSX } from 'preact';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import type { CardRow } from '../../../shared/compass/profile/deviation-card.ts';
import { profileFromAnalysis } from '../../../shared/output/answer/fitted-profile.ts';
import { deviationCardTable, portableCalibration } from '../../../shared/output/wording/portable-calibration.ts';
import { calibrationFacts } from '../../../shared/output/wording/results.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { FactList, WordedTableView } from '../../components/worded.tsx';
import { attempt, notify } from '../../connection/notices.ts';
import type { AnalysisFigures, DriveFacts } from '../../state/exploration/analyst/examination.ts';

interface CalibrationCardProps {
  analysis: AnalysisFigures;
  drive: DriveFacts;
  card: CardRow[] | null;
  onSave(): void;
}

/** The fit, to keep or to take elsewhere. One that is no better held out is not offered. */
export function CalibrationCard({ analysis, drive, card, onSave }: CalibrationCardProps): JSX.Element | null {
  const fit = analysis.calibrated;
  if (!fit?.improves || analysis.findings.some(voidsFigures)) return null;
  const copy = async (): Promise<void> => {
    const labels = { name: analysis.source, inputs: drive.inputs, simulated: drive.simulated, createdUtc: '' };
    await navigator.clipboard.writeText(
      portableCalibration(profileFromAnalysis({ ...analysis, refined: fit }, labels), drive.fieldUnit),
    );
    notify('Copied the calibration, with its axes, units and formula.', 'good');
  };
  const actions = (
    <>
      <Button onClick={() => attempt(copy)}>Copy with its formula</Button>
      <Button onClick={onSave}>Save as a profile…</Button>
    </>
  );
  return (
    <Card title="The calibration" actions={actions}>
      <FactList facts={calibrationFacts(fit)} />
      {fit.advice.map((advice) => (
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
