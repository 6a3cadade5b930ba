import { basename } from 'node:path';
import type { Command } from 'commander';
import type { OpenedReference } from '../../electron/export/describe-inputs.ts';
import type { ReferenceBand, ReferenceScore } from '../../shared/analysis/receiver/reference-score.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import { bandLabel, formatFigure } from '../../shared/output/wording/figures.ts';
import { textTable } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';
import { readDrive } from './input-options.ts';
import { addOptions, repeated } from './option-values.ts';

export interface ReferenceFlags {
  reference?: string;
  referenceMethod?: 'receiver' | 'position';
  referenceMap?: string[];
  referenceMapping?: string;
}

export function addReferenceOptions(command: Command): Command {
  return addOptions(command, [
    ['--reference <FILE>', 'score against a reference trajectory: NMEA, an RTKLIB .pos file or CSV'],
    [
      '--reference-method <NAME>',
      "take the reference's stated velocity, or difference its positions (default: the first, if it has one)",
      ['receiver', 'position'],
    ],
  ]);
}

/** For the commands that judge a receiver, and do not only score it. */
export function addAcceptanceOptions(command: Command): Command {
  return addOptions(addReferenceOptions(command), [
    [
      '--reference-map <QUANTITY=COLUMN[:UNIT]>',
      'as --map, for a reference that is a table; repeatable',
      repeated(String),
    ],
    ['--reference-mapping <FILE>', 'as --mapping, likewise'],
  ]);
}

/** Undefined without `--reference`. */
export async function referenceOf(flags: ReferenceFlags): Promise<OpenedReference | undefined> {
  return flags.reference === undefined ? undefined : readReference(flags.reference, flags);
}

export async function readReference(path: string, flags: ReferenceFlags): Promise<OpenedReference> {
  const { referenceMethod, referenceMap: map, referenceMapping: mapping } = flags;
  const method = referenceMethod ?? 'best';
  // Its heading is not used, so there is no need to ask for its north.
  const { drive, inputs } = await readDrive([path], { map, mapping, headingReference: 'true' }, method);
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
