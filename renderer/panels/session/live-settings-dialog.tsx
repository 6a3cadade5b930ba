import type { JSX } from 'preact';
import { PAPER_SIGMA_VELOCITY_MPS } from '../../../shared/azimuth/prediction.ts';
import { AxesSelect } from '../../components/axes-select.tsx';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { OptionalNumber, Select } from '../../components/fields.tsx';
import { PlatformSelect } from '../../components/platform-select.tsx';
import { BandEdgesField, SpeedField } from '../../components/speed-fields.tsx';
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
  const { test } = liveSettings.value;
  const names = new Set([...tests.value.map(({ name }) => name), ...(test === null ? [] : [test])]);
  const done = (
    <Button kind="primary" submit>
      Done
    </Button>
  );
  return (
    <Dialog title="What Live compares" onClose={onClose} onSubmit={onClose} actions={done}>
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
        <SpeedField
          disabled={test !== null}
          label="Slowest speed compared"
          valueMps={liveSettings.value.minSpeedMps}
          onChange={(mps) => (minSpeedMps.value = mps)}
        />
        <OptionalNumber
          label="Velocity sigma σv"
          unit={label}
          placeholder="auto"
          unset="auto"
          min={0.001 * perMps}
          max={100 * perMps}
          value={sigmaVelocityMps.value === 'auto' ? 'auto' : sigmaVelocityMps.value * perMps}
          onChange={(value) => (sigmaVelocityMps.value = value === 'auto' ? value : value / perMps)}
        />
        <BandEdgesField
          disabled={test !== null}
          most={MOST_EDGES}
          edgesMps={liveSettings.value.bandEdgesMps}
          onChange={(edges) => (bandEdgesMps.value = edges)}
        />
      </div>
      <p class="muted small">
        Without a σv, the prediction uses what the receiver states, or else {speedText(PAPER_SIGMA_VELOCITY_MPS, 2)}{' '}
        {label}. A recording keeps these settings.
      </p>
    </Dialog>
  );
}
