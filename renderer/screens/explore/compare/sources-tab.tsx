import type { JSX } from 'preact';
import type { SourceResult } from '../../../../shared/analysis/types/analysis.ts';
import type { ChartDefinition } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { calibrationFacts, sourcesTable } from '../../../../shared/output/wording/results.ts';
import { Button } from '../../../components/button.tsx';
import { Card } from '../../../components/card.tsx';
import { FactList, WordedTableView } from '../../../components/worded.tsx';
import { FindingList } from '../../../panels/summary/finding-list.tsx';
import { PlotGrid } from '../../../plot/plot-grid.tsx';
import type { AnalysisFigures } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';

interface SourcesProps {
  exploration: Exploration;
  sources: SourceResult<AnalysisFigures>[];
  charts: ChartDefinition[];
}

export function SourcesTab({ exploration, sources, charts }: SourcesProps): JSX.Element {
  const table = sourcesTable(sources);
  return (
    <>
      <Card title={table.title}>
        <WordedTableView table={table} />
      </Card>
      <PlotGrid charts={charts} />
      {sources.map(
        ({ source, analysis }, i) =>
          analysis && (
            <Card
              key={source}
              title={source}
              actions={
                i > 0 && <Button onClick={() => exploration.choose({ compass: source })}>Analyse this one</Button>
              }
            >
              <p>{analysis.verdict.headline}</p>
              <FindingList findings={analysis.findings.filter(({ severity }) => severity !== 'note')} />
              {analysis.calibrated?.improves && <FactList facts={calibrationFacts(analysis.calibrated)} />}
            </Card>
          ),
      )}
    </>
  );
}
