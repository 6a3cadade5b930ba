import { type AnalysedRun, analysedRuns, type Run, repeatability } from '../../analysis/campaign.ts';
import { overallResult } from '../../analysis/limits.ts';
import { type Check, RECEIVER_FIGURES, RECEIVER_LIMITS } from '../../analysis/receiver/acceptance.ts';
import { deviationText, FIGURE_LABELS, formatDeg } from './figures.ts';
import { clockText, counted, countText, signedText, UNKNOWN } from './numbers.ts';
import { quantityText } from './receiver.ts';
import { mainFindingText, resultText } from './results.ts';
import { present, sentences } from './sentences.ts';
import { type Column, type Columns, columnsVia, type Fact, type WordedTable, wordedTable } from './table.ts';

/** What the command, the window and the report all say of some runs. */
export interface CampaignAnswer {
  headline: string;
  notes: string[];
  facts: Fact[];
  table: WordedTable;
  passed: boolean | null;
  /** Null when nothing is judged. */
  result: string | null;
}

export function runsAnswer(runs: Run[]): CampaignAnswer {
  const notes = [...criteriaTexts(runs), ...byRun(runs, runNotes)];
  const passed = overallResult(runs);
  const result = analysedRuns(runs).some(({ judged }) => judged) ? resultText(passed) : null;
  const [facts, table] = [repeatabilityFacts(runs), campaignTable(runs)];
  return { headline: campaignHeadline(runs), notes, facts, table, passed, result };
}

function runResultText(run: Run): string {
  if (run.error !== null) return 'No result';
  return run.judged ? resultText(run.passed) : 'No limit';
}

function campaignHeadline(runs: Run[]): string {
  const counts = Map.groupBy(runs, runResultText);
  const parts = [
    ['Pass', 'passed'],
    ['Fail', 'failed'],
    ['Cannot tell', 'cannot tell'],
    ['No limit', 'with no limit set'],
    ['No result', 'not analysed'],
  ].flatMap(([result, words]) => (counts.has(result) ? `${counts.get(result)?.length} ${words}` : []));
  return `${counted(runs.length, 'run')}: ${parts.join(', ')}.`;
}

function campaignTable(runs: Run[]): WordedTable {
  const analysed = analysedRuns(runs);
  const judged = [...new Set(analysed.flatMap(({ checks }) => checks.map((check) => check.figure)))];
  // A judged column gives its figure already.
  const ofCompass: Columns<AnalysedRun> = [
    !judged.includes('rmsDeg') && ['As installed', ({ rmsDeg, follows }) => (follows ? formatDeg(rmsDeg) : UNKNOWN)],
    ['Calibrated', ({ calibratedRmsDeg: deg, doubts }) => formatDeg(deg) + (deg && doubts[0] ? ', in doubt' : '')],
    !judged.includes('estimatedBiasDeg') && [
      'Mean difference',
      ({ estimatedBiasDeg, follows }) => (follows ? formatDeg(estimatedBiasDeg) : UNKNOWN),
    ],
    ['Lag, s', ({ latencyS, follows }) => (follows ? signedText(latencyS, 2, '') : UNKNOWN)],
    ['Main finding', ({ findings }) => mainFindingText(findings)],
  ];
  const ofReceiver: Columns<AnalysedRun> = RECEIVER_FIGURES.filter((name) => !judged.includes(name)).map((name) => [
    FIGURE_LABELS[name],
    ({ reference }) => quantityText(reference?.[name] ?? Number.NaN, RECEIVER_LIMITS[name].unit),
  ]);
  const compassed = analysed.some(({ hasCompass }) => hasCompass);
  const figures: Columns<AnalysedRun> = [
    ['Pairs', ({ pairs }) => countText(pairs)],
    ...judged.map((name): Column<AnalysedRun> => [FIGURE_LABELS[name], (run) => limitText(decidingCheck(run, name))]),
    analysed.some(({ cutS }) => cutS > 0) && ['Cut', ({ cutS }) => clockText(Math.round(cutS))],
    ...(compassed ? ofCompass : analysed.some(({ reference }) => reference) ? ofReceiver : []),
  ];
  const columns: Columns<Run> = [
    ['Run', (run) => `${runs.indexOf(run) + 1}. ${run.error === null ? runName(run) : run.input}`],
    ['Result', runResultText],
    ...columnsVia((run: Run) => run.error === null && run, figures),
  ];
  const note = sentences(
    judged.length > 0 && 'A judged figure is followed by its limit.',
    compassed && 'Calibrated is the held-out RMS difference, given only where a calibration gains.',
  );
  return wordedTable('The runs', columns, runs, note);
}

export function runName({ input, simulated }: AnalysedRun): string {
  return simulated ? `${input} (SIMULATED)` : input;
}

/** Of a figure that is judged in several bands, the band that is worst. */
export function decidingCheck({ checks }: AnalysedRun, figure: Check['figure']): Check | undefined {
  const rank = ({ passed }: Check): number => [false, null, true].indexOf(passed);
  return checks.filter((check) => check.figure === figure).sort((a, b) => rank(a) - rank(b) || b.value - a.value)[0];
}

function limitText(check: Check | undefined): string {
  if (!check) return UNKNOWN;
  const { value, limit, unit } = check;
  return `${quantityText(value, unit)} ${Number.isNaN(value) ? '/' : value <= limit ? '≤' : '>'} ${quantityText(limit, unit)}`;
}

/** The tests and limits that the runs were held to, a sentence for each set. */
function criteriaTexts(runs: Run[]): string[] {
  const criteria = ({ checks, test }: AnalysedRun): string => {
    const limits = checks.map(({ figure, limit, unit }) => `${FIGURE_LABELS[figure]} ≤ ${quantityText(limit, unit)}`);
    return `${test === null ? 'the limits' : `the test “${test}”`}: ${[...new Set(limits)].join(', ')}`;
  };
  const judged = analysedRuns(runs).filter((run) => run.judged);
  return [...Map.groupBy(judged, criteria)].map(
    ([text, alike]) =>
      `${alike.length === analysedRuns(runs).length ? 'Held' : `${runNames(runs, alike)}: held`} to ${text}.`,
  );
}

/** What qualifies a run's result: its reason, what was taken out or cut, and any doubt. */
export function runNotes({ passedReason, caveats, doubts }: AnalysedRun): string[] {
  return present([passedReason, caveats.join(' '), ...doubts]);
}

/** Each sentence once, with the runs that it holds for. */
export function byRun(runs: Run[], textsOf: (run: AnalysedRun) => string[]): string[] {
  const said = new Map<string, Run[]>();
  for (const run of analysedRuns(runs))
    for (const text of textsOf(run)) said.set(text, [...(said.get(text) ?? []), run]);
  return [...said].map(([text, some]) => `${runNames(runs, some)}: ${text}`);
}

export function campaignWarnings(runs: Run[]): string[] {
  const failed = runs.flatMap(({ error }, i) => (error === null ? [] : `Run ${i + 1} was not analysed: ${error}`));
  return [...failed, ...byRun(runs, ({ warnings }) => warnings)];
}

function runNames(runs: Run[], some: Run[]): string {
  if (some.length === runs.length && runs.length > 1) return 'Every run';
  return `${some.length > 1 ? 'Runs' : 'Run'} ${some.map((run) => runs.indexOf(run) + 1).join(', ')}`;
}

/** None for receivers by themselves. */
function repeatabilityFacts(runs: Run[]): Fact[] {
  if (!analysedRuns(runs).some(({ hasCompass }) => hasCompass)) return [];
  const { bias, deviation } = repeatability(runs);
  const among = (used: number): string => `${used} of ${counted(analysedRuns(runs).length, 'run')}`;
  return [
    {
      label: 'Mean difference between runs',
      value: bias ? formatDeg(bias.sigmaDeg) : 'Cannot tell',
      detail: bias
        ? `One sigma over ${among(bias.runs)}, about a mean of ${formatDeg(bias.meanDeg)}; ${formatDeg(bias.rangeDeg)} from least to greatest. Runs on other headings also differ by the deviation.`
        : 'It needs two runs in which the compass follows the vehicle.',
    },
    {
      label: 'Deviation between runs',
      value: deviation ? formatDeg(deviation.sigmaDeg) : 'Cannot tell',
      detail: deviation
        ? `One sigma over ${among(deviation.runs)} and all headings, about the mean curve: ${deviationText(deviation.mean, deviation.sigma)}.`
        : 'It needs two runs that each determine it. Drive full circles in each.',
    },
  ];
}
