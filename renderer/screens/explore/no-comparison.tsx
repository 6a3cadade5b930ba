import type { JSX } from 'preact';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { clockText, countText } from '../../../shared/output/wording/numbers.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Figures } from '../../components/pairs.tsx';
import type { Examined } from '../../panels/summary/explored.ts';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';

export function NoComparison({ exploration, drive, examination }: Examined): JSX.Element {
  const { stationary, problem, tab } = examination;
  const actions = (
    <>
      <Button icon="plus" onClick={() => openFiles(exploration.entry)}>
        Add a file…
      </Button>
      {exploration.reference.current.value && (
        <Button onClick={() => exploration.reference.clear()}>Use no reference</Button>
      )}
      {drive.methods.length > 0 && drive.compass && tab !== 'timeline' && (
        <Button onClick={() => (exploration.tab.value = 'timeline')}>See the timeline</Button>
      )}
    </>
  );
  return (
    <>
      <div class="card">
        <EmptyState icon="warning" title="Nothing to compare" actions={actions}>
          <span class="user-text">{withoutFlags(problem ?? '')}</span>
        </EmptyState>
      </div>
      {stationary && (
        <Card title="The compass at rest">
          <Figures
            values={{
              Sigma: formatDeg(stationary.sigmaMagDeg),
              'Mean heading': formatDeg(stationary.meanDeg),
              Drift: formatDeg(stationary.driftDeg),
              Samples: countText(stationary.samples),
              ...(drive.alignment !== 'none' && { Duration: clockText(stationary.durationS) }),
            }}
          />
        </Card>
      )}
      <Warnings warnings={[...drive.warnings, ...remarksText(stationary?.remarks ?? [])]} />
    </>
  );
}
