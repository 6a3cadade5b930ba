import type { Analysis } from '../../../analysis/types/analysis.ts';
import { formatDeg } from '../figures.ts';
import { KIND_NAMES, percentText } from '../phrases.ts';
import { type Columns, capitalised, type WordedTable, wordedTable } from '../table.ts';

/** The causes that are a part of the RMS difference, the largest first. */
export function budgetParts({ findings }: Pick<Analysis, 'findings'>): { label: string; partDeg: number }[] {
  return findings
    .filter(({ partDeg }) => partDeg > 0)
    .map(({ kind, partDeg }) => ({ label: capitalised(KIND_NAMES[kind].replace(/^(a|the) /, '')), partDeg }))
    .sort((a, b) => b.partDeg - a.partDeg);
}

export function errorBudgetTable(analysis: Pick<Analysis, 'findings' | 'rmsDeg' | 'compassShare'>): WordedTable {
  const columns: Columns<{ label: string; partDeg: number }> = [
    ['Cause', ({ label }) => label],
    ['RMS', ({ partDeg }) => formatDeg(partDeg)],
    ['Share', ({ partDeg }) => percentText(Math.min(1, (partDeg / analysis.rmsDeg) ** 2))],
  ];
  const note =
    (analysis.compassShare?.rmsDeg ?? 0) > analysis.rmsDeg
      ? "The vehicle's slip cancels part of the compass's error, so the parts add up to more than the whole."
      : `The parts add in squares, to about the ${formatDeg(analysis.rmsDeg)} of the compass as installed.`;
  return wordedTable('Error budget', columns, budgetParts(analysis), note);
}
