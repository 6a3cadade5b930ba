import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { PAPER_SIGMA_VELOCITY_MPS } from '../../../shared/azimuth/prediction.ts';
import { AxesSelect } from '../../components/axes-select.tsx';
import { parseBandEdges } from '../../components/band-edges.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { NumberField, Select, TextField } from '../../components/fields.tsx';
import { PlatformSelect } from '../../components/platform-select.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import {
  axes,
  bandEdgesMps,
  chooseStandingTest,
  heading,
  liveSettings,
  minSpeedMps,
  platform,
  sigmaVelocityMps,
} from '../../state/session/live-settings.ts';
import { runningTest, tests } from '../../state/session/tests.ts';

/** More rows would crowd out the charts. */
const MOST_EDGES = 5;

const HEADINGS = [
  { value: 'auto', label: 'Automatic' },
  { value: 'device', label: 'The device’s own' },
  { value: 'field', label: 'From the field vector' },
] as const;

export function LiveSettingsDialog({ onClose }: { onClose(): void }): JSX.Element {
  const { label, perMps } = speedUnit.value;
  const edgesText = (edgesMps: number[]): string => edgesMps.map((mps) => Number(speedText(mps, 2))).join('; ');
  const [typedEdges, setTypedEdges] = useState(bandEdgesMps.value === 'auto' ? '' : edgesText(bandEdgesMps.value));
  const { test } = liveSettings.value;
  const names = new Set([...tests.value.map(({ name }) => name), ...(test === null ? [] : [test])]);
  const edges = parseBandEdges(typedEdges);
  const usable = edges !== null && edges.length <= MOST_EDGES;

  function apply(): void {
    if (!usable) return;
    batch(() => {
      bandEdgesMps.value = edges.length > 0 ? edges.map((edge) => edge / perMps) : 'auto';
      onClose();
    });
  }

  const done = (
    <Button kind="primary" submit>
      Done
    </Button>
  );
  return (
    <Dialog title="What Live compares" onClose={onClose} onSubmit={apply} actions={done}>
      <Select
        label="Selection and limits"
        value={test ?? ''}
        disabled={runningTest.value !== null}
        choices={[
          { value: '', label: 'As set here, with no limit' },
          ...[...names].map((name) => ({ value: name, label: name })),
        ]}
        onChange={(name) => chooseStandingTest(name || null)}
      />
      <div class="field-row">
        <PlatformSelect value={platform.value} onChange={(value) => (platform.value = value)} />
        <Select
          label="Heading"
          value={heading.value}
          choices={HEADINGS}
          onChange={(value) => (heading.value = value)}
        />
        <AxesSelect value={axes.value} onChange={(value) => (axes.value = value)} />
      </div>
      <div class="field-row">
        <NumberField
          disabled={test !== null}
          label="Slowest speed compared"
          unit={label}
          min={0}
          max={100}
          value={liveSettings.value.minSpeedMps * perMps}
          onChange={(value) => (minSpeedMps.value = value / perMps)}
        />
        <NumberField
          label="Velocity sigma σv"
          unit={label}
          placeholder="auto"
          min={0.001 * perMps}
          max={100 * perMps}
          value={sigmaVelocityMps.value === 'auto' ? Number.NaN : sigmaVelocityMps.value * perMps}
          onChange={(value) => (sigmaVelocityMps.value = value / perMps)}
          onClear={() => (sigmaVelocityMps.value = 'auto')}
        />
      </div>
      <TextField
        label={`Where bands meet (${label})`}
        placeholder={test === null ? 'auto' : 'between the test’s legs'}
        disabled={test !== null}
        value={typedEdges}
        onInput={setTypedEdges}
        problem={!usable && `Type up to ${MOST_EDGES} speeds, with semicolons between them.`}
      />
      <p class="muted small">
        Without a σv, the prediction uses what the receiver states, or else {speedText(PAPER_SIGMA_VELOCITY_MPS, 2)}{' '}
        {label}. A recording keeps these settings.
      </p>
    </Dialog>
  );
}
