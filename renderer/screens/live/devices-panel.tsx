import { computed, signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { bearingText, signedText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Icon } from '../../components/icon.tsx';
import { Scrolled } from '../../components/scrolled.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';
import type { LiveAnalysis } from '../../state/live/analyst/drive-so-far.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import type { LiveSource } from '../../state/live/live-source.ts';
import { valuesNow } from '../../state/live/values-now.ts';
import { chooseCompass } from '../../state/session/compass-choice.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { runningTest } from '../../state/session/tests.ts';
import { Satellites } from './sky/satellites.tsx';

function SourceName({ source, chosen }: { source: LiveSource; chosen: boolean }): JSX.Element {
  const [fault] = source.faults;
  return (
    <button
      type="button"
      class="source-name"
      aria-pressed={chosen}
      title={fault?.title ?? (runningTest.value ? 'A running test keeps its compass' : `Chart ${source.name}`)}
      disabled={runningTest.value !== null}
      onClick={() => chooseCompass(source.name)}
    >
      {fault && <Icon name="error" />}
      {source.name}
    </button>
  );
}

/** A frozen or copied compass may well have the smallest. */
function rmsText(analysis: LiveAnalysis | null): string {
  return analysis && !analysis.findings.some(voidsFigures) ? formatDeg(analysis.rmsDeg) : UNKNOWN;
}

function columns(live: LiveComparison): TableColumn<LiveSource>[] {
  return [
    { header: 'Source', cell: (source) => <SourceName source={source} chosen={source === live.chosen} /> },
    { header: 'Heading', numeric: true, cell: (source) => bearingText(valuesNow(live, source).headingDeg) },
    { header: 'Difference', numeric: true, cell: (source) => signedText(valuesNow(live, source).differenceDeg, 1) },
    { header: 'Mean', numeric: true, cell: ({ analysis }) => signedText(analysis?.biasDeg ?? Number.NaN, 1) },
    { header: 'RMS', numeric: true, cell: ({ analysis }) => <strong>{rmsText(analysis)}</strong> },
  ];
}

/** Every heading source against the same azimuth. A click on one makes it the one that is charted and calibrated. */
function HeadingSources({ title }: { title: ComponentChildren }): JSX.Element {
  slowFrame.value;
  const live = comparison.value;
  return (
    <section class="card live-table live-sources" aria-label="Heading sources">
      <div class="card-header">{title}</div>
      <Scrolled>
        <Table
          caption="Each heading source against the azimuth"
          columns={columns(live)}
          rows={live.sources.toSorted((a, b) => a.name.localeCompare(b.name))}
          rowKey={({ name }) => name}
          isCurrent={(source) => source === live.chosen}
        />
      </Scrolled>
    </section>
  );
}

const skyIsWanted = signal(false);
const hasSeveralSources = computed(() => {
  slowFrame.value;
  return comparison.value.others.size > 0;
});

/** The satellites, which share their place with the heading sources once there are several. */
export function DevicesPanel(): JSX.Element {
  if (!hasSeveralSources.value) return <Satellites title={<h2>Satellites</h2>} />;
  const title = (
    <div class="panel-switch">
      <Button kind="quiet" pressed={!skyIsWanted.value} onClick={() => (skyIsWanted.value = false)}>
        Sources
      </Button>
      <Button kind="quiet" pressed={skyIsWanted.value} onClick={() => (skyIsWanted.value = true)}>
        Sky
      </Button>
    </div>
  );
  return skyIsWanted.value ? <Satellites title={title} /> : <HeadingSources title={title} />;
}
