import type { JSX } from 'preact';
import { calibrationFacts, sourcesTable } from '../../../../shared/output/wording/results.ts';
import { Button } from '../../../components/button.tsx';
import { Card } from '../../../components/card.tsx';
import { FactList, TableCard } from '../../../components/worded.tsx';
import type { Examined } from '../../../panels/summary/explored.ts';
import { FindingList } from '../../../panels/summary/finding-list.tsx';
import { PlotGrid } from '../../../plot/plot-grid.tsx';

export function SourcesTab({ exploration, examination: { sources = [], charts } }: Examined): JSX.Element {
  const choose = (compass: string): JSX.Element => (
    <Button onClick={() => exploration.choose({ compass })}>Analyse this one</Button>
  );
  return (
    <>
      <TableCard table={sourcesTable(sources)} />
      <PlotGrid charts={charts} />
      {sources.map(
        ({ source, analysis }, i) =>
          analysis && (
            <Card key={source} title={source} actions={i > 0 && choose(source)}>
              <p>{analysis.verdict.headline}</p>
              <FindingList findings={analysis.findings.filter(({ severity }) => severity !== 'note')} />
              {analysis.calibrated?.improves && <FactList facts={calibrationFacts(analysis.calibrated)} />}
            </Card>
          ),
      )}
    </>
  );
}
