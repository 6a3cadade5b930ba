import type { AnalysedRun, Run } from '../../analysis/campaign.ts';
import { formatUtc } from '../../gnss/time.ts';
import { decidingCheck } from '../wording/campaign.ts';
import { textCell } from './csv.ts';

type Cell = string | number | boolean | null | undefined;

/** As the flags of their limits name them. */
const JUDGED = [
  ['rms_deg', 'rmsDeg'],
  ['bias_deg', 'estimatedBiasDeg'],
  ['sigma_mag_deg', 'sigmaMagDeg'],
  ['sigma_gnss_deg', 'sigmaGnssDeg'],
  ['azimuth_rms_deg', 'azimuthRmsDeg'],
  ['speed_rms_mps', 'speedRmsMps'],
  ['position_rms_m', 'positionRmsM'],
] as const;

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
  test: (run) => run.test,
  ...Object.fromEntries(
    JUDGED.flatMap(([name, figure]) => [
      [`judged_${name}`, (run: AnalysedRun) => decidingCheck(run, figure)?.value],
      [`limit_${name}`, (run: AnalysedRun) => decidingCheck(run, figure)?.limit],
    ]),
  ),
  azimuth_rms_deg: (run) => run.reference?.azimuthRmsDeg,
  azimuth_95_deg: (run) => run.reference?.azimuth95Deg,
  speed_rms_mps: (run) => run.reference?.speedRmsMps,
  speed_95_mps: (run) => run.reference?.speed95Mps,
  position_rms_m: (run) => run.reference?.positionRmsM,
  position_95_m: (run) => run.reference?.position95M,
  caveats: ({ caveats, doubts }) => [...caveats, ...doubts].join(' ') || null,
  warnings: ({ warnings }) => warnings.join(' ') || null,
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
