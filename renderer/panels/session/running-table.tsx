import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { separatedSigmaDeg } from '../../../shared/azimuth/prediction.ts';
import { formatDeg } from '../../../shared/wording/figures.ts';
import { clockText, countText, signedText } from '../../../shared/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import { type RunningBand, runningBands } from '../../state/live/band-sums.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { TableSettings } from './table-settings.tsx';

function bandText({ minMps, maxMps }: RunningBand): string {
  const [from, to] = [minMps, maxMps].map((speedMps) => Number(speedText(speedMps)));
  return Number.isFinite(maxMps) ? `${from} to ${to}` : `${from} and up`;
}

function columns(sigmaMagDeg: number): TableColumn<RunningBand>[] {
  const separated = ({ rmsDeg }: RunningBand): string =>
    rmsDeg <= sigmaMagDeg ? 'below noise' : formatDeg(separatedSigmaDeg(rmsDeg, sigmaMagDeg));
  return [
    { header: `Speed (${speedUnit.value.label})`, cell: bandText },
    { header: 'Pairs', numeric: true, cell: ({ pairs }) => countText(pairs) },
    { header: 'Mean', numeric: true, cell: ({ meanSpeedMps }) => speedText(meanSpeedMps) },
    { header: 'RMS', numeric: true, cell: ({ rmsDeg }) => formatDeg(rmsDeg) },
    { header: 'σ GNSS, at most', numeric: true, cell: (band) => <strong>{separated(band)}</strong> },
    { header: 'Predicted', numeric: true, cell: ({ predictedDeg }) => formatDeg(predictedDeg) },
  ];
}

/** The paper's table, over the running recording, or else over all since the devices were connected. */
export function RunningTable({ measuredSigmaMagDeg }: { measuredSigmaMagDeg?: number }): JSX.Element {
  slowFrame.value;
  const [adjusting, setAdjusting] = useState(false);
  const live = comparison.value;
  const sigmaMagDeg = measuredSigmaMagDeg ?? live.sigmaMagDeg;
  const { sums, fromS } = live.totals;
  const { speedMps } = presentValues.peek();
  const bands = runningBands(sums, live.remainingBiasDeg);
  const facts = [
    `last ${clockText(live.nowS - fromS)}`,
    bands.some(({ pairs }) => pairs > 0) && `bias ${signedText(live.heading.biasDeg ?? live.remainingBiasDeg, 2)}`,
    Number.isNaN(sigmaMagDeg) ? 'σ compass not calibrated' : `σ compass ${formatDeg(sigmaMagDeg)}`,
  ];
  return (
    <section class="card live-table" aria-label="By speed">
      <div class="card-header">
        <h2>By speed</h2>
        <span class="muted small numeric push-right">{facts.filter(Boolean).join(' · ')}</span>
        <Button kind="quiet" icon="settings" label="Adjust the table" onClick={() => setAdjusting(true)} />
      </div>
      <Table
        caption="The difference by speed so far"
        columns={columns(sigmaMagDeg)}
        rows={bands}
        isCurrent={({ minMps, maxMps }) => speedMps >= minMps && speedMps < maxMps}
      />
      {adjusting && <TableSettings onClose={() => setAdjusting(false)} />}
    </section>
  );
}
