import type { JSX } from 'preact';
import type { ChartDefinition } from '../../../../shared/charts/plotting/chart-definition.ts';
import { TRACK_METHODS } from '../../../../shared/records/track.ts';
import { METHOD_LABELS } from '../../../../shared/wording/methods.ts';
import { Card } from '../../../components/card.tsx';
import { PlotGrid } from '../../../plot/plot-grid.tsx';
import type { AnalysisFigures, DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import { SideBySide } from './side-by-side.tsx';

export function MethodsTab({
  drive,
  methods,
  charts,
}: {
  drive: DriveFacts;
  methods: AnalysisFigures[];
  charts: ChartDefinition[];
}): JSX.Element {
  const missing = TRACK_METHODS.filter((method) => !drive.methods.includes(method) && drive.unavailable[method]);
  return (
    <>
      <Card title="Every velocity method against the same compass">
        <SideBySide
          caption="The figures by method"
          sides={methods.map((analysis) => ({ label: METHOD_LABELS[analysis.method], analysis }))}
        />
        {[...Map.groupBy(missing, (method) => drive.unavailable[method])].map(([reason, group]) => (
          <p key={reason} class="muted small">
            {group.map((method) => METHOD_LABELS[method]).join(', ')}: {reason}
          </p>
        ))}
      </Card>
      <PlotGrid charts={charts} />
    </>
  );
}
