import type { JSX } from 'preact';
import type { Band } from '../../../shared/comparison/terms/analysis.ts';
import { bandLabel, formatDeg, formatInterval, sigmaGnssText } from '../../../shared/wording/figures.ts';
import { countText } from '../../../shared/wording/numbers.ts';
import { Table, type TableColumn } from '../../components/table.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';
import './summary.css';

/** The paper's table: equations 10 and 11 for each band of speed, beside the prediction of equation 9. */
export function BandTable({ analysis }: { analysis: AnalysisFigures }): JSX.Element {
  const { refined, bands } = analysis;
  const columns: TableColumn<Band>[] = [
    { header: 'Speed band', cell: (band) => <span class="unbroken">{bandLabel(band, speedUnit.value)}</span> },
    { header: `Mean, ${speedUnit.value.label}`, numeric: true, cell: ({ meanSpeedMps }) => speedText(meanSpeedMps) },
    { header: 'Pairs', numeric: true, cell: ({ pairs }) => countText(pairs) },
    { header: 'Median', numeric: true, cell: ({ medianDeg }) => formatDeg(medianDeg) },
    { header: '95th pct.', numeric: true, cell: ({ percentile95Deg }) => formatDeg(percentile95Deg) },
    { header: 'RMS', numeric: true, cell: ({ rmsDeg }) => <strong>{formatDeg(rmsDeg)}</strong> },
    {
      header: '95% interval',
      numeric: true,
      cell: ({ rmsIntervalDeg }) => <span class="muted">{formatInterval(rmsIntervalDeg)}</span>,
    },
    { header: 'σ GNSS', numeric: true, cell: (band) => <strong>{sigmaGnssText(band)}</strong> },
    { header: 'Predicted', numeric: true, cell: ({ predictedDeg }) => formatDeg(predictedDeg) },
  ];
  if (refined) {
    const refinedRms = (band: Band): string =>
      formatDeg(refined.bands.find(({ minMps }) => minMps === band.minMps)?.rmsDeg ?? Number.NaN);
    columns.push({ header: 'Refined', numeric: true, cell: refinedRms });
  }
  return (
    <div class="band-table">
      <Table caption="The difference by speed" columns={columns} rows={bands.filter(({ pairs }) => pairs > 0)} />
    </div>
  );
}
