import { compassCheckText } from '../../analysis/reference-check.ts';
import type { ReferenceBand } from '../../comparison/reference-score.ts';
import { bandLabel, formatDeg, formatFigure } from '../../wording/figures.ts';
import type { Section } from '../document/report.ts';
import type { ReportSource } from './report-source.ts';

const COLUMNS: { header: string; detail?: string; text(band: ReferenceBand): string }[] = [
  { header: 'Epochs', text: (band) => `${band.epochs}` },
  { header: 'Velocity', detail: 'RMS, m/s', text: (band) => formatFigure(band.velocityRmsMps) },
  { header: 'Azimuth', detail: 'RMS', text: (band) => formatDeg(band.azimuthRmsDeg) },
  { header: 'Azimuth', detail: 'median', text: (band) => formatDeg(band.azimuthMedianDeg) },
  { header: 'Within 1°', text: (band) => percent(band.within1DegShare) },
  { header: 'Within 2σ', text: (band) => percent(band.within2SigmaShare) },
];

export function againstReference({ reference }: ReportSource): Section {
  const title = 'Against the reference trajectory';
  if (!reference) return { title, blocks: [] };
  const compassText = compassCheckText(reference.score);
  const row = (label: string, band: ReferenceBand): string[] => [label, ...COLUMNS.map(({ text }) => text(band))];
  return {
    title,
    blocks: [
      {
        kind: 'paragraph',
        text: `The GNSS errors, measured directly against ${reference.name}. The compass has no part in them.`,
      },
      {
        kind: 'table',
        columns: [{ header: 'Speed' }, ...COLUMNS.map(({ header, detail }) => ({ header, detail, numeric: true }))],
        rows: [
          ...reference.score.bands.map((band) => row(bandLabel(band), band)),
          row('All speeds', reference.score.overall),
        ],
        totalled: true,
      },
      ...(compassText ? [{ kind: 'paragraph', text: compassText } as const] : []),
    ],
  };
}

function percent(share: number): string {
  return Number.isNaN(share) ? '–' : `${(100 * share).toFixed(1)}%`;
}
