import { type AnalysedRun, analysedRuns, type Run, repeatability } from '../../analysis/campaign.ts';
import type { WordedTable } from './answers.ts';
import { deviationText, formatDeg } from './figures.ts';
import type { Fact } from './installation.ts';
import { counted, countText, signedText, UNKNOWN } from './numbers.ts';
import { mainFindingText, resultText } from './results.ts';
import { type Columns, wordedTable } from './table.ts';

export function runResultText(run: Run): string {
  if (run.error !== null) return 'No result';
  return run.judged ? resultText(run.passed) : 'No limit';
}

export function campaignHeadline(runs: Run[]): string {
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

export function campaignTable(runs: Run[]): WordedTable {
  const figure =
    (text: (run: AnalysedRun) => string) =>
    (run: Run): string =>
      run.error === null ? text(run) : UNKNOWN;
  const columns: Columns<Run> = [
    [
      'Run',
      (run) => `${runs.indexOf(run) + 1}. ${run.input}${run.error === null && run.simulated ? ' (SIMULATED)' : ''}`,
    ],
    ['Result', runResultText],
    ['Pairs', figure(({ pairs }) => countText(pairs))],
    ['As installed', figure(({ rmsDeg, follows }) => (follows ? formatDeg(rmsDeg) : UNKNOWN))],
    ['Calibrated', figure(({ calibratedRmsDeg }) => formatDeg(calibratedRmsDeg))],
    ['Bias', figure(({ estimatedBiasDeg, follows }) => (follows ? formatDeg(estimatedBiasDeg) : UNKNOWN))],
    ['Lag, s', figure(({ latencyS, follows }) => (follows ? signedText(latencyS, 2, '') : UNKNOWN))],
    ['Main finding', figure(({ findings }) => mainFindingText(findings))],
  ];
  const note =
    'As installed and calibrated are RMS differences. The second is held out, and given only where a calibration gains.';
  return wordedTable('The runs', columns, runs, note);
}

export function repeatabilityFacts(runs: Run[]): Fact[] {
  const { bias, deviation } = repeatability(runs);
  const among = (used: number): string => `${used} of ${counted(analysedRuns(runs).length, 'run')}`;
  return [
    {
      label: 'Bias between runs',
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
