import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ROAD_BAND_EDGES_MPS } from '../../../shared/comparison/installed/bands.ts';
import { parseBandEdges } from '../../components/band-edges.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { NumberField, TextField } from '../../components/fields.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import { bandEdgesMps, minSpeedMps, sigmaVelocityMps } from '../../state/session/live-settings.ts';

/** More rows would crowd out the charts. */
const MOST_EDGES = 5;

export function TableSettings({ onClose }: { onClose(): void }): JSX.Element {
  const { label, perMps } = speedUnit.value;
  const edgesText = (edgesMps: number[]): string => edgesMps.map((mps) => Number(speedText(mps, 2))).join('; ');
  const [typedEdges, setTypedEdges] = useState(bandEdgesMps.value === 'auto' ? '' : edgesText(bandEdgesMps.value));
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
    <Button kind="primary" submit disabled={!usable}>
      Done
    </Button>
  );
  return (
    <Dialog title="The table by speed" onClose={onClose} onSubmit={apply} actions={done}>
      <div class="field-row">
        <NumberField
          label="Slowest speed compared"
          unit={label}
          min={0}
          max={100}
          value={minSpeedMps.value * perMps}
          onChange={(value) => (minSpeedMps.value = value / perMps)}
        />
        <NumberField
          label="Velocity sigma σv"
          unit="m/s"
          placeholder="auto"
          min={0.001}
          max={100}
          value={sigmaVelocityMps.value === 'auto' ? Number.NaN : sigmaVelocityMps.value}
          onChange={(value) => (sigmaVelocityMps.value = value)}
          onClear={() => (sigmaVelocityMps.value = 'auto')}
        />
      </div>
      <TextField
        label={`Where bands meet (${label})`}
        placeholder={edgesText(ROAD_BAND_EDGES_MPS)}
        value={typedEdges}
        onInput={setTypedEdges}
      />
      {!usable && <p class="field-problem">Type up to {MOST_EDGES} speeds, with semicolons between them.</p>}
      <p class="muted small">
        Without a σv, the prediction uses what the receiver states, or else the paper’s 0.3 m/s. A change works the
        table out again from the last half hour.
      </p>
    </Dialog>
  );
}
