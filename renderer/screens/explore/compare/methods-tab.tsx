import type { JSX } from 'preact';
import { TRACK_METHODS } from '../../../../shared/model/track.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { receiverMethodTable } from '../../../../shared/output/wording/receiver.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Card } from '../../../components/card.tsx';
import { Sentences, WordedTableView } from '../../../components/worded.tsx';
import type { Examined, Explored } from '../../../panels/summary/explored.ts';
import { PlotGrid } from '../../../plot/plot-grid.tsx';
import { SideBySide } from './side-by-side.tsx';

export function MethodsTab({ exploration, drive, examination }: Examined): JSX.Element {
  const { methods, receiverMethods, charts } = examination;
  const missing = TRACK_METHODS.filter((method) => !drive.methods.includes(method) && drive.unavailable[method]);
  const reasons = [...Map.groupBy(missing, (method) => drive.unavailable[method])].map(
    ([reason, group]) => `${group.map((method) => METHOD_LABELS[method]).join(', ')}: ${reason}`,
  );
  const sides = methods?.map((analysis) => ({ label: METHOD_LABELS[analysis.method], analysis }));
  return (
    <>
      <SmoothingOffer exploration={exploration} drive={drive} />
      <Card title={methods ? 'Every velocity method against the same compass' : 'Every velocity method'}>
        {sides && <SideBySide caption="The figures by method" sides={sides} />}
        {receiverMethods && <WordedTableView table={receiverMethodTable(receiverMethods)} />}
        <Sentences look="muted small" texts={reasons} />
      </Card>
      <PlotGrid charts={charts} />
    </>
  );
}

/** Smoothing takes time, so it is offered and never done unasked. */
export function SmoothingOffer({ exploration, drive }: Explored): JSX.Element | null {
  if (!drive.lacksSmooth) return null;
  const smooth = <Button onClick={() => exploration.change({ method: 'smooth' })}>Smooth the drive</Button>;
  return (
    <Callout tone="info" actions={smooth}>
      This drive has raw measurements. Solving them all together gives a better azimuth, above all between buildings.
    </Callout>
  );
}
