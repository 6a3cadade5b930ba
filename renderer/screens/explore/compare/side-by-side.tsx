import type { JSX } from 'preact';
import { bandLabel, formatDeg } from '../../../../shared/output/wording/figures.ts';
import { countText } from '../../../../shared/output/wording/numbers.ts';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';
import type { AnalysisFigures } from '../../../state/exploration/analyst/examination.ts';

export interface Side {
  label: string;
  analysis: AnalysisFigures;
}

export type FigureRow = [label: string, text: (analysis: AnalysisFigures) => string];

interface SideBySideProps {
  caption: string;
  sides: Side[];
  more?: FigureRow[];
}

/** One column for each analysis. They must have been made with the same band edges. */
export function SideBySide({ caption, sides, more = [] }: SideBySideProps): JSX.Element {
  const bands = new Map(
    sides.flatMap(({ analysis }) => analysis.bands.filter(({ pairs }) => pairs > 0).map((band) => [band.minMps, band])),
  );
  const rows: FigureRow[] = [
    ['Pairs', ({ pairs }) => countText(pairs)],
    ['Mean difference', ({ biasDeg }) => formatDeg(biasDeg)],
    ['RMS difference', ({ rmsDeg }) => formatDeg(rmsDeg)],
    ...[...bands.values()]
      .sort((a, b) => a.minMps - b.minMps)
      .map(
        (band): FigureRow => [
          `RMS at ${bandLabel(band, speedUnit.value)}`,
          (analysis) => formatDeg(analysis.bands.find(({ minMps }) => minMps === band.minMps)?.rmsDeg ?? Number.NaN),
        ],
      ),
    ...more,
  ];
  const columns: TableColumn<FigureRow>[] = [
    { header: <span class="visually-hidden">Figure</span>, cell: ([label]) => <span class="muted">{label}</span> },
    ...sides.map(({ label, analysis }) => ({
      header: label,
      numeric: true,
      cell: (row: FigureRow) => row[1](analysis),
    })),
  ];
  return (
    <div class="side-by-side">
      <Table caption={caption} rows={rows} columns={columns} />
    </div>
  );
}
