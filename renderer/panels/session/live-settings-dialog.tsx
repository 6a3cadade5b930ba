import type { JSX } from 'preact';
import { PAPER_SIGMA_VELOCITY_MPS } from '../../../shared/azimuth/prediction.ts';
import { bound } from '../../components/binding.ts';
import { Dialog } from '../../components/dialog.tsx';
import { Select } from '../../components/fields.tsx';
import { AxesSelect, PlatformSelect } from '../../components/setting-selects.tsx';
import { BandEdgesField, SpeedField, VelocitySigmaField } from '../../components/speed-fields.tsx';
import { speedWithUnit } from '../../preferences/speed-unit.ts';
import * as live from '../../state/session/live-settings.ts';
import { runningTest, testNames } from '../../state/session/tests.ts';

/** More rows would crowd out the charts. */
const MOST_EDGES = 5;

const HEADINGS = { auto: 'Automatic', device: 'The device’s own', field: 'From the field vector' };

export function LiveSettingsDialog(): JSX.Element {
  const { test, minSpeedMps, bandEdgesMps } = live.liveSettings.value;
  const ofTest = { disabled: test !== null };
  return (
    <Dialog title="What Live compares" accept="Done" decline={null}>
      <Select
        label="Selection and limits"
        value={test}
        disabled={runningTest.value !== null}
        none="As set here, with no limit"
        choices={testNames(test)}
        onChange={live.chooseStandingTest}
      />
      <div class="field-row">
        <PlatformSelect {...bound(live.platform)} />
        <Select label="Heading" choices={HEADINGS} {...bound(live.heading)} />
        <AxesSelect {...bound(live.axes)} />
      </div>
      <div class="field-row">
        <SpeedField label="Slowest speed compared" {...ofTest} {...bound(live.minSpeedMps)} value={minSpeedMps} />
        <VelocitySigmaField label="Velocity sigma σv" {...bound(live.sigmaVelocityMps)} />
        <BandEdgesField most={MOST_EDGES} {...ofTest} {...bound(live.bandEdgesMps)} value={bandEdgesMps} />
      </div>
      <p class="muted small">
        Without a σv, the prediction uses what the receiver states, or else {speedWithUnit(PAPER_SIGMA_VELOCITY_MPS, 2)}
        . A recording keeps these settings.
      </p>
    </Dialog>
  );
}
