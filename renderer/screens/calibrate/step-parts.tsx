import type { ComponentChildren, JSX } from 'preact';
import { FEWEST_SAMPLES_IN_SECTOR, SECTORS } from '../../../shared/compass/profile/coverage.ts';
import type { Coverage } from '../../../shared/compass/profile/results.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { polar } from '../../components/dial.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Figures } from '../../components/pairs.tsx';
import { source } from '../../state/session/session.ts';
import type { Measurement } from './measurement.ts';

interface MeasureBarProps {
  measurement: Measurement;
  durationS: number;
  /** Whether the duration is the aim, and not only a limit. */
  timed?: boolean;
  /** The result shown is not yet that of all the data. */
  fitting?: boolean;
  /** Absent while there is nothing to save. */
  onSave?: false | (() => void);
  children?: ComponentChildren;
}

/** Start, the clock, and save. Start and finish are one button, so the keyboard's focus stays on it. */
export function MeasureBar({ measurement, durationS, timed, fitting, onSave, children }: MeasureBarProps): JSX.Element {
  const running = measurement.running.value;
  const elapsedS = measurement.elapsedS.value;
  const again = !running && elapsedS > 0;
  const saved = measurement.isSaved.value;
  return (
    <div class="measure-bar">
      {children}
      <Button
        kind={running || again ? 'plain' : 'primary'}
        icon={running ? 'stop' : 'play'}
        disabled={!running && source.value === 'none'}
        onClick={() => (running ? measurement.finish() : measurement.start(durationS))}
      >
        {running ? 'Finish' : again ? 'Measure again' : 'Start measuring'}
      </Button>
      <span class="measure-clock numeric" role="timer">
        {clockText(elapsedS)}
        {timed && running && <span class="muted small"> of {clockText(durationS)}</span>}
      </span>
      <span class="measure-progress muted">
        {fitting && !running && 'Fitting…'}
        {timed && running && <progress class="progress" aria-label="Time measured" value={elapsedS} max={durationS} />}
      </span>
      <Button
        kind={onSave && !saved && !running ? 'primary' : 'plain'}
        icon={saved ? 'good' : undefined}
        disabled={!onSave || running || fitting}
        onClick={() => onSave && !saved && onSave()}
      >
        {saved ? 'Saved' : 'Save to profile'}
      </Button>
    </div>
  );
}

interface StepResultsProps {
  /** The main figure, with its value before the step and after it. */
  change: [label: string, before: string, after: string];
  figures: Record<string, string>;
  coverage?: Coverage;
}

export function StepResults({ change: [label, before, after], figures, coverage }: StepResultsProps): JSX.Element {
  return (
    <div class="step-results">
      {coverage && <CoverageRing coverage={coverage} />}
      <dl class="before-after numeric">
        <dt>{label}</dt>
        <dd>
          <span class="muted small">Before</span> <span>{before}</span>
        </dd>
        <dd>
          <span class="muted small">After</span> <strong>{after}</strong>
        </dd>
      </dl>
      <Figures values={figures} />
    </div>
  );
}

export function Advice({ sentences }: { sentences: (string | false | null | undefined)[] }): JSX.Element {
  return <Callout tone="warning">{[...new Set(sentences.filter(Boolean))].join(' ')}</Callout>;
}

export function Unmeasured({ measurement, children }: Pick<MeasureBarProps, 'measurement' | 'children'>): JSX.Element {
  return (
    <EmptyState icon="target" title={measurement.running.value ? 'Waiting for the compass' : 'Not measured yet'}>
      {children}
    </EmptyState>
  );
}

const RADIUS = 40;
const SECTOR_DEG = 360 / SECTORS;
const PARTING_DEG = 1.5;

function arc(sector: number): string {
  const from = polar(sector * SECTOR_DEG + PARTING_DEG, RADIUS);
  const to = polar((sector + 1) * SECTOR_DEG - PARTING_DEG, RADIUS);
  return `M${from.x} ${from.y}A${RADIUS} ${RADIUS} 0 0 1 ${to.x} ${to.y}`;
}

/** North is up. A sector that was driven is thick as well as coloured. */
function CoverageRing({ coverage }: { coverage: Coverage }): JSX.Element {
  const label = `${coverage.sectorsCovered} of ${SECTORS} sectors of heading covered`;
  return (
    <svg class="coverage-ring" viewBox="-50 -50 100 100" role="img" aria-label={label}>
      {coverage.sectorCounts.map((count, sector) => (
        <path key={sector} class={count >= FEWEST_SAMPLES_IN_SECTOR ? 'covered' : undefined} d={arc(sector)} />
      ))}
      <text class="coverage-count" y="3">{`${coverage.sectorsCovered}/${SECTORS}`}</text>
      <text y="17">headings</text>
    </svg>
  );
}
