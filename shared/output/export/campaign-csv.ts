import type { AnalysedRun, Run } from '../../analysis/campaign.ts';
import { formatUtc } from '../../gnss/time.ts';
import { textCell } from './csv.ts';

type Cell = string | number | boolean | null | undefined;

const FIGURES: Record<string, (run: AnalysedRun) => Cell> = {
  passed_reason: (run) => run.passedReason,
  finding: ({ findings: [first] }) => (first?.severity === 'note' ? null : first?.kind),
  start_utc: ({ startUtcS }) => (Number.isNaN(startUtcS) ? null : formatUtc(startUtcS)),
  duration_s: (run) => run.durationS,
  pairs: (run) => run.pairs,
  rms_deg: (run) => run.rmsDeg,
  calibrated_rms_deg: (run) => run.calibratedRmsDeg,
  bias_deg: (run) => run.estimatedBiasDeg,
  declination_deg: (run) => run.declinationDeg,
  sigma_mag_deg: (run) => run.sigmaMagDeg,
  latency_s: (run) => run.latencyS,
  deviation_b_deg: (run) => run.deviation?.bDeg,
  deviation_c_deg: (run) => run.deviation?.cDeg,
  deviation_d_deg: (run) => run.deviation?.dDeg,
  deviation_e_deg: (run) => run.deviation?.eDeg,
  simulated: (run) => run.simulated,
};

export function campaignCsv(runs: Run[]): string {
  const rows = runs.map((run) => [
    run.input,
    run.passed,
    run.error,
    ...Object.values(FIGURES).map((figure) => (run.error === null ? figure(run) : null)),
  ]);
  return [['input', 'passed', 'error', ...Object.keys(FIGURES)], ...rows]
    .map((row) => `${row.map(cellText).join(',')}\n`)
    .join('');
}

function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? `${Number(cell.toFixed(4))}` : '';
  return typeof cell === 'string' ? textCell(cell) : `${cell ?? ''}`;
}
