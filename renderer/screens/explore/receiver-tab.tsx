import type { JSX } from 'preact';
import { type Acceptance, RECEIVER_LIMITS } from '../../../shared/analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../../shared/analysis/receiver/compare-with-reference.ts';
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
import { KeyFacts, ResultBadge, TableCard } from '../../components/worded.tsx';
import type { Examined } from '../../panels/summary/explored.ts';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import { SmoothingOffer } from './compare/methods-tab.tsx';

interface VerdictProps {
  receiver: ReceiverFigures;
  acceptance?: Acceptance;
  ofCompass: boolean;
}

/** The badge is the result of the whole drive, so it counts any limits on the compass too. */
export function ReceiverVerdict({ receiver, acceptance, ofCompass }: VerdictProps): JSX.Element {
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
export function ReceiverTab(props: Examined & { receiver: ReceiverFigures }): JSX.Element {
  const { exploration, drive, examination, receiver } = props;
  const tables = [
    receiver.reference && referenceBandTable(receiver.reference, receiver.settings.speedUnit),
    receiverBandTable(receiver),
  ];
  const ofReference = exploration.reference.current.value?.warnings.map((warning) => `The reference: ${warning}`) ?? [];
  return (
    <>
      <div class="card">
        <ReceiverVerdict receiver={receiver} acceptance={examination.acceptance} ofCompass={drive.compass !== null} />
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
      {tables.map((table) => table && table.rows.length > 0 && <TableCard key={table.title} table={table} />)}
      <PlotGrid charts={examination.charts} />
    </>
  );
}
