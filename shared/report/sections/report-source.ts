import type { ReferenceCheck } from '../../analysis/reference-check.ts';
import type { ChartSource } from '../../charts/chart-source.ts';
import { CHARTS, type ChartId } from '../../charts/chart-table.ts';
import { formatElapsed } from '../../charts/plotting/axis-ticks.ts';
import { formatUtc } from '../../gnss/time.ts';
import type { DriveChoices } from '../../records/drive-choices.ts';
import type { Provenance } from '../../records/provenance.ts';
import type { ChartBlock } from '../document/report.ts';

export interface ReportSource extends ChartSource {
  provenance: Provenance;
  choices: DriveChoices;
  author: string;
  createdUtcS: number;
  reference?: { name: string; score: ReferenceCheck };
  /** The command line's words about how to read the files, which no setting holds. */
  readingFlags?: string[];
}

/** Empty when the drive has nothing for that chart. */
export function chartBlock(source: ChartSource, id: ChartId, heightPt: number): ChartBlock[] {
  const chart = CHARTS[id](source);
  return chart ? [{ kind: 'chart', chart, heightPt }] : [];
}

/** As the charts' time axis gives it. */
export function timeText({ drive, analysis }: ChartSource, timeS: number): string {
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

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
