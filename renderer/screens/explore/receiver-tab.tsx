import type { JSX } from 'preact';
import type { ReceiverFigures } from '../../../shared/analysis/receiver/receiver-figures.ts';
import type { ChartDefinition } from '../../../shared/output/charts/plotting/chart-definition.ts';
import {
  receiverBandTable,
  receiverFacts,
  receiverVerdict,
  referenceBandTable,
} from '../../../shared/output/wording/receiver.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { KeyFacts, WordedTableView } from '../../components/worded.tsx';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import type { DriveFacts } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { SmoothingOffer } from './smoothing-offer.tsx';

interface ReceiverProps {
  exploration: Exploration;
  drive: DriveFacts;
  receiver: ReceiverFigures;
  charts: ChartDefinition[];
}

/** The receiver by itself, or against a reference trajectory. */
export function ReceiverTab({ exploration, drive, receiver, charts }: ReceiverProps): JSX.Element {
  const { headline, details } = receiverVerdict(receiver);
  const tables = [
    receiver.reference && referenceBandTable(receiver.reference, receiver.settings.speedUnit),
    receiverBandTable(receiver),
  ];
  const ofReference = exploration.reference.current.value?.warnings.map((warning) => `The reference: ${warning}`) ?? [];
  return (
    <>
      <div class="card">
        <section class="verdict" aria-label="Verdict">
          <h2>{headline}</h2>
          <p class="muted">{details.join(' ')}</p>
        </section>
        <KeyFacts facts={receiverFacts(receiver)} />
        {!receiver.reference && (
          <div class="row">
            <Button onClick={() => exploration.reference.choose()}>Choose a reference trajectory…</Button>
            <Button icon="plus" onClick={() => openFiles(exploration.entry)}>
              Add a compass’s log…
            </Button>
          </div>
        )}
      </div>
      <Warnings warnings={[...(drive.compass ? [] : drive.warnings), ...ofReference]} />
      <SmoothingOffer exploration={exploration} drive={drive} />
      {tables.map(
        (table) =>
          table &&
          table.rows.length > 0 && (
            <Card key={table.title} title={table.title}>
              <WordedTableView table={table} />
            </Card>
          ),
      )}
      <PlotGrid charts={charts} />
    </>
  );
}
