import type { JSX } from 'preact';
import { type Acceptance, RECEIVER_LIMITS } from '../../../shared/analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../../shared/analysis/receiver/compare-with-reference.ts';
import type { ChartDefinition } from '../../../shared/output/charts/plotting/chart-definition.ts';
import {
  checkDetail,
  checkText,
  receiverBandTable,
  receiverCaveats,
  receiverFacts,
  receiverVerdict,
  referenceBandTable,
} from '../../../shared/output/wording/receiver.ts';
import { resultText } from '../../../shared/output/wording/results.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { KeyFacts, ResultBadge, WordedTableView } from '../../components/worded.tsx';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import type { DriveFacts } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';

interface ReceiverProps {
  exploration: Exploration;
  drive: DriveFacts;
  receiver: ReceiverFigures;
  acceptance?: Acceptance;
  charts: ChartDefinition[];
}

/** The badge is the result of the whole drive, so it counts any limits on the compass too. */
export function ReceiverVerdict({
  receiver,
  acceptance,
  ofCompass,
}: Pick<ReceiverProps, 'receiver' | 'acceptance'> & { ofCompass?: boolean }): JSX.Element {
  const { checks = [], passed = null, passedReason } = acceptance ?? {};
  const { headline, details } = receiverVerdict(receiver, ofCompass ? undefined : acceptance);
  const own = checks.filter(({ figure }) => !ofCompass || figure in RECEIVER_LIMITS);
  return (
    <section class="verdict" aria-label={ofCompass ? 'The receiver’s verdict' : 'Verdict'}>
      <div class="row">
        {own.length > 0 && <ResultBadge text={resultText(passed)} />}
        <h2>{headline}</h2>
      </div>
      <p class="muted">
        {withoutFlags([own.length > 0 ? passedReason : '', ...details, ...receiverCaveats(receiver)].join(' '))}
      </p>
      <ul class="limit-checks small">
        {own.map((check) => (
          <li key={check.label}>
            <strong>{checkText(check)}</strong> <span class="muted">{withoutFlags(checkDetail(check))}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The receiver by itself, or against a reference trajectory. */
export function ReceiverTab({ exploration, drive, receiver, acceptance, charts }: ReceiverProps): JSX.Element {
  const tables = [
    receiver.reference && referenceBandTable(receiver.reference, receiver.settings.speedUnit),
    receiverBandTable(receiver),
  ];
  const ofReference = exploration.reference.current.value?.warnings.map((warning) => `The reference: ${warning}`) ?? [];
  return (
    <>
      <div class="card">
        <ReceiverVerdict receiver={receiver} acceptance={acceptance} ofCompass={drive.compass !== null} />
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

/** Smoothing takes time, so it is offered and never done unasked. */
export function SmoothingOffer({
  exploration,
  drive,
}: {
  exploration: Exploration;
  drive: DriveFacts;
}): JSX.Element | null {
  if (!drive.lacksSmooth) return null;
  return (
    <Callout
      tone="info"
      actions={<Button onClick={() => exploration.change({ method: 'smooth' })}>Smooth the drive</Button>}
    >
      This drive has raw measurements. Solving them all together gives a better azimuth, above all between buildings.
    </Callout>
  );
}
