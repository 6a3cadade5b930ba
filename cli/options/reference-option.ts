import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import type { OpenedReference } from '../../electron/export/write-report.ts';
import type { ReferenceBand, ReferenceScore } from '../../shared/analysis/receiver/reference-score.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import { bandLabel, formatFigure } from '../../shared/output/wording/figures.ts';
import { textTable } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';
import { readDrive } from './input-options.ts';

export interface ReferenceFlags {
  reference?: string;
  referenceMethod?: 'receiver' | 'position';
}

export function addReferenceOptions(command: Command): Command {
  return command
    .option('--reference <FILE>', 'score against a reference trajectory: NMEA, an RTKLIB .pos file or CSV')
    .addOption(
      new Option(
        '--reference-method <NAME>',
        "take the reference's stated velocity, or difference its positions (default: the first, if it has one)",
      ).choices(['receiver', 'position']),
    );
}

export async function readReference(path: string, { referenceMethod }: ReferenceFlags): Promise<OpenedReference> {
  const method = referenceMethod ?? 'best';
  const { drive, inputs } = await readDrive([path], {}, method);
  printWarnings(drive.warnings.map((warning) => `reference: ${warning}`));
  return { name: basename(path), track: chooseTrack(drive, method).track, inputs };
}

export function referenceTable({ bands, overall }: ReferenceScore): string {
  return textTable([
    ['Reference', '', '', 'Velocity', 'm/s', 'Azimuth', 'deg', '', 'Within', 'Within', 'Position'],
    ['speed', 'Epochs', 'Solved', 'RMS', 'median', 'RMS', 'median', '95%', '1°', '2σ', 'median m'],
    ...bands.map((band) => [bandLabel(band), ...figuresOf(band)]),
    ['All', ...figuresOf(overall)],
  ]);
}

function figuresOf(band: ReferenceBand): string[] {
  const percent = (share: number): string =>
    Number.isNaN(share) ? formatFigure(share) : `${(100 * share).toFixed(1)}%`;
  const { velocityRmsMps, velocityMedianMps, azimuthRmsDeg, azimuthMedianDeg, azimuth95Deg } = band;
  return [
    String(band.epochs),
    percent(band.solvedShare),
    ...[velocityRmsMps, velocityMedianMps, azimuthRmsDeg, azimuthMedianDeg, azimuth95Deg].map(formatFigure),
    percent(band.within1DegShare),
    percent(band.within2SigmaShare),
    formatFigure(band.positionMedianM),
  ];
}
