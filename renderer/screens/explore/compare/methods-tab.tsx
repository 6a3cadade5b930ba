import type { JSX } from 'preact';
import { TRACK_METHODS } from '../../../../shared/model/track.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { receiverMethodTable } from '../../../../shared/output/wording/receiver.ts';
import { withoutFlags } from '../../../../shared/text/without-flags.ts';
import { Card } from '../../../components/card.tsx';
import { WordedTableView } from '../../../components/worded.tsx';
import { PlotGrid } from '../../../plot/plot-grid.tsx';
import type { DriveFacts, Examination } from '../../../state/exploration/analyst/examination.ts';
import { SideBySide } from './side-by-side.tsx';

export function MethodsTab({
  drive,
  examination: { methods, receiverMethods, charts },
}: {
  drive: DriveFacts;
  examination: Examination;
}): JSX.Element {
  const missing = TRACK_METHODS.filter((method) => !drive.methods.includes(method) && drive.unavailable[method]);
  return (
    <>
      <Card title={methods ? 'Every velocity method against the same compass' : 'Every velocity method'}>
        {methods && (
          <SideBySide
            caption="The figures by method"
            sides={methods.map((analysis) => ({ label: METHOD_LABELS[analysis.method], analysis }))}
          />
        )}
        {receiverMethods && <WordedTableView table={receiverMethodTable(receiverMethods)} />}
        {[...Map.groupBy(missing, (method) => drive.unavailable[method])].map(([reason, group]) => (
          <p key={reason} class="muted small">
            {group.map((method) => METHOD_LABELS[method]).join(', ')}: {withoutFlags(reason ?? '')}
          </p>
        ))}
      </Card>
      <PlotGrid charts={charts} />
    </>
  );
}
