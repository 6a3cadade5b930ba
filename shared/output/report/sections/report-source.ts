import type { Acceptance } from '../../../analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../../analysis/receiver/compare-with-reference.ts';
import type { Analysis } from '../../../analysis/types/analysis.ts';
import { formatUtc } from '../../../gnss/time.ts';
import type { Drive } from '../../../model/drive.ts';
import type { DriveChoices } from '../../../model/drive-choices.ts';
import type { Provenance } from '../../../model/provenance.ts';
import type { ReferenceCheck } from '../../answer/receiver-summary.ts';
import type { ChartSource } from '../../charts/chart-source.ts';
import { formatElapsed } from '../../charts/plotting/axis-ticks.ts';
import { counted } from '../../wording/numbers.ts';
import { footnote, type Parts } from '../document/blocks.ts';
import type { ReportOptions } from '../document/output-options.ts';

/** What a report of any one drive is made from, with a compass or without. */
export interface DriveSource {
  drive: Drive;
  analysis: Pick<Analysis, 'series' | 'settings' | 'method'>;
  acceptance: Acceptance;
  referenceName?: string;
  provenance: Provenance;
  choices: DriveChoices;
  createdUtcS: number;
  options: Partial<ReportOptions>;
  /** The files, as a command must name them to run. */
  paths: string[];
  /** The command line's words about how to read them, which no setting holds. */
  readingFlags?: string[];
}

export interface ReportSource extends ChartSource, Omit<DriveSource, 'analysis'> {
  receiver?: ReceiverFigures | null;
  compassCheck?: ReferenceCheck;
}

/** All items in the full report. A short one has the first few, and a note that counts the rest. */
export function abridged<Item>(
  { details }: DriveSource['options'],
  items: Item[],
  [most, noun]: [number, string],
  blocksFor: (shown: Item[]) => Parts,
): Parts {
  if (details || items.length <= most) return blocksFor(items);
  const more = `The report with all details has ${counted(items.length - most, `more ${noun}`)}.`;
  return [blocksFor(items.slice(0, most)), footnote(more)];
}

/** As the charts' time axis gives it. */
export function timeText({ drive, analysis }: DriveSource, timeS: number): string {
  return drive.dated ? utcText(timeS) : formatElapsed(timeS - analysis.series.timeS[0]);
}

export function utcText(utcS: number): string {
  return formatUtc(utcS).slice(0, 19).replace('T', ' ');
}

export function durationText(durationS: number): string {
  if (durationS < 120) return `${Number(durationS.toFixed(1))} s`;
  const minutes = Math.round(durationS / 60);
  const parts = [`${Math.floor(minutes / 60)} h`, `${minutes % 60} min`];
  return parts.filter((part) => !part.startsWith('0')).join(' ');
}
