import type { AnalysedRun, CorrectionFigures, Run } from '../../analysis/campaign.ts';
import { byRun, type CampaignAnswer, runName, runsAnswer } from '../wording/campaign.ts';
import { formatDeg } from '../wording/figures.ts';
import { countText, UNKNOWN } from '../wording/numbers.ts';
import { checkText } from '../wording/receiver.ts';
import { resultText } from '../wording/results.ts';
import type { Fact, WordedTable } from '../wording/table.ts';

/** Two drives never give quite the same figure. */
const TOLERANCE = 1.15;
/** On fewer, a wrong deviation can pass for a right one. */
const FEWEST_SECTORS = 4;
const SLIP_KINDS = ['current', 'leeway', 'lever-arm'];

/** What a correction promised on the drive before it, and what it gained on the drive after. Errors include the mean. */
export interface BeforeAfter {
  beforeDeg: number;
  promisedDeg: number;
  afterDeg: number;
  gainedDeg: number;
  /** Null when the two drives cannot tell. */
  kept: boolean | null;
  headline: string;
  details: string[];
}

export function beforeAfter(runs: Run[]): BeforeAfter {
  const [before, after] = runs.map((run) => (run.error === null ? run.correction : undefined));
  const afterRun = runs[1].error === null ? runs[1] : null;
  const [beforeDeg, afterDeg] = [before?.errorDeg ?? Number.NaN, after?.errorDeg ?? Number.NaN];
  // A profile holds the lag, and a device's own correction does not.
  const promisedDeg = before?.promise[after?.profile ? 'withLagRmsDeg' : 'rmsDeg'] ?? Number.NaN;
  const result = (kept: boolean | null, headline: string, ...details: string[]): BeforeAfter => ({
    ...{ beforeDeg, promisedDeg, afterDeg, gainedDeg: beforeDeg - afterDeg, kept, headline, details },
  });
  if (!before || !after || !afterRun) {
    const reasons = runs.flatMap((run) => run.error ?? (run.correction ? [] : `${run.input} has no compass.`));
    return result(null, 'The two drives cannot be compared.', ...reasons);
  }
  const change = `The error went from ${formatDeg(beforeDeg)} to ${formatDeg(afterDeg)} RMS`;
  const open = (...reasons: string[]): BeforeAfter =>
    result(null, `${change}, but that does not prove the correction.`, ...reasons);
  if (Number.isNaN(promisedDeg)) return open('The drive before supports no correction.', ...before.promise.notes);
  if (!afterRun.follows)
    return open(`The drive after says nothing of the compass's accuracy. ${afterRun.findings[0]?.message ?? ''}`);
  const promise = `${change}, where ${formatDeg(promisedDeg)} was promised.`;
  if (afterDeg <= TOLERANCE * promisedDeg) {
    if (after.sectors < FEWEST_SECTORS)
      return open(`The drive after covers ${after.sectors} of the twelve 30° sectors of heading. Drive all round.`);
    if (Number.isNaN(after.meanDeg))
      return open('The declination is unknown, so the mounting bias is not checked. Give it (--declination DEG).');
    return result(true, `Keep the correction. ${promise}`);
  }
  if (afterRun.findings.some(({ kind, severity }) => SLIP_KINDS.includes(kind) && severity !== 'note'))
    return open('The vehicle slipped on the drive after, which no compass can show. Repeat it in calmer conditions.');
  if (afterDeg <= TOLERANCE * after.bestDeg)
    return open(
      `${formatDeg(promisedDeg)} was promised, but no correction would leave less than ${formatDeg(after.bestDeg)} on the drive after. Repeat it on the route and at the speeds of the first.`,
    );
  return result(
    false,
    `The correction falls short. ${promise}`,
    `Check that it is in the device, with the right signs. Calibrating again on the drive after would leave ${formatDeg(after.bestDeg)}.`,
    ...before.promise.notes,
  );
}

export function campaignAnswer(runs: Run[], isBeforeAfter = false): CampaignAnswer {
  if (!isBeforeAfter) return runsAnswer(runs);
  const proof = beforeAfter(runs);
  const notes = byRun(runs, (run) => [...(run === runs[1] ? run.checks.map(checkText) : run.doubts), ...run.caveats]);
  return {
    headline: proof.headline,
    notes: [...proof.details, ...notes],
    facts: beforeAfterFacts(proof),
    table: beforeAfterTable(runs),
    passed: proof.kept,
    result: proof.kept === null ? resultText(null) : proof.kept ? 'Promise kept' : 'Not kept',
  };
}

function beforeAfterFacts({ beforeDeg, promisedDeg, afterDeg, gainedDeg }: BeforeAfter): Fact[] {
  const gain = (deg: number): string =>
    Number.isNaN(deg) ? '' : `: a ${deg < 0 ? 'loss' : 'gain'} of ${formatDeg(Math.abs(deg))}`;
  const promised = `held out, on the drive before${gain(beforeDeg - promisedDeg)}`;
  return [
    { label: 'Before', value: formatDeg(beforeDeg), detail: 'RMS error, with the mean difference in it' },
    { label: 'Promised', value: formatDeg(promisedDeg), detail: promised },
    { label: 'After', value: formatDeg(afterDeg), detail: `measured, with nothing fitted${gain(gainedDeg)}` },
  ];
}

function beforeAfterTable(runs: Run[]): WordedTable {
  const rows: [string, (run: AnalysedRun, figures: CorrectionFigures) => string][] = [
    ['Drive', runName],
    ['Profile applied', (_, { profile }) => profile ?? 'None'],
    ['Pairs', ({ pairs }) => countText(pairs)],
    ['Sectors of heading, of 12', (_, { sectors }) => `${sectors}`],
    ['Mean difference', (_, { meanDeg }) => formatDeg(meanDeg)],
    ['RMS about the mean', (_, { errorDeg, meanDeg }) => formatDeg(Math.sqrt(errorDeg ** 2 - (meanDeg || 0) ** 2))],
  ];
  return {
    title: 'The two drives',
    head: ['Figure', 'Run 1, before', 'Run 2, after'],
    rows: rows.map(([label, cell]) => [
      label,
      ...runs.map((run) => (run.error === null && run.correction ? cell(run, run.correction) : UNKNOWN)),
    ]),
    note: `The promise is kept if the error after is at most ${Math.round(100 * (TOLERANCE - 1))}% over it.`,
  };
}
