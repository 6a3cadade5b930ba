import { voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis, Band, RefinedFigures, SourceResult } from '../../analysis/types/analysis.ts';
import type { Finding } from '../../analysis/types/finding.ts';
import type { LimitCheck } from '../../analysis/types/judgement.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { threeAnswers, type WordedTable } from './answers.ts';
import {
  bandLabel,
  deviationText,
  formatDeg,
  formatFigure,
  formatInterval,
  intervalNote,
  ironText,
  SIGMA_VELOCITY_SOURCE_TEXT,
  sigmaGnssText,
  speedText,
  UPPER_BOUND_NOTE,
} from './figures.ts';
import { firstCompassText, threeAxisFacts } from './flight.ts';
import { type Fact, latencyText } from './installation.ts';
import { countText, listText, UNKNOWN } from './numbers.ts';
import { type Columns, wordedTable } from './table.ts';

type Results = Omit<Analysis, 'series'>;

export function resultText(passed: boolean | null): string {
  return passed === null ? 'Cannot tell' : passed ? 'Pass' : 'Fail';
}

/** What stands beside a limit's result: which figure it judges, and any doubt. */
export function checkNote({ judges, reason, marginal, intervalDeg }: LimitCheck): string {
  const doubt = reason
    ? ` It cannot be judged: ${reason}.`
    : marginal
      ? ` Marginal: the 95% interval, ${formatInterval(intervalDeg)}, holds the limit.`
      : '';
  return `Judges ${judges}.${doubt}`;
}

export function limitsTable({ checks }: Pick<Results, 'checks'>): WordedTable {
  const columns: Columns<LimitCheck> = [
    ['Figure', ({ label }) => label],
    ['Measured', ({ valueDeg }) => formatDeg(valueDeg)],
    ['Limit', ({ limitDeg }) => formatDeg(limitDeg)],
    ['Result', ({ passed, marginal }) => `${resultText(passed)}${marginal && passed !== null ? ', marginal' : ''}`],
  ];
  return wordedTable(
    'Against the limits',
    columns,
    checks,
    [...Map.groupBy(checks, checkNote)]
      .map(([note, alike]) => `${alike.map(({ label }) => label).join('; ')}: ${note}`)
      .join('\n'),
  );
}

export function mainFindingText([first]: Pick<Finding, 'severity' | 'title'>[]): string {
  return first && first.severity !== 'note' ? first.title : 'None';
}

/** The source that is nearest the reference as installed, of those that follow the vehicle and repeat no other. */
export function trustedSource(results: SourceResult<Results>[]): string | null {
  const flight = results[0]?.analysis?.flight;
  if (flight) return flight.best;
  const errors = results.flatMap(({ source, analysis, echoOf }) => {
    if (
      !analysis ||
      echoOf ||
      analysis.findings.some((each) => voidsFigures(each) || (each.kind === 'heading-gap' && each.severity === 'fault'))
    )
      return [];
    return { source, errorDeg: analysis.compassShare?.rmsDeg ?? analysis.rmsDeg };
  });
  return errors.sort((a, b) => a.errorDeg - b.errorDeg)[0]?.source ?? null;
}

/** Which of several compasses to trust, and which only repeat another. */
export function trustText(results: SourceResult<Results>[]): string {
  const { flight, attitude } = results[0]?.analysis ?? {};
  if (flight) return firstCompassText(flight);
  if (attitude?.cannotTell && !trustedSource(results)) return '';
  const trusted = trustedSource(results);
  const echoes = results.flatMap(({ source, echoOf }) => (echoOf ? `${source} is an echo of ${echoOf}.` : []));
  const own = results.filter(({ echoOf }) => !echoOf);
  const figures = own.map(({ source, analysis }) => {
    const judged = analysis && !analysis.findings.some(voidsFigures);
    return `${source} ${judged ? `is ${formatDeg(analysis.compassShare?.rmsDeg ?? analysis.rmsDeg)} off` : 'cannot be judged'}`;
  });
  const advice = trusted ? `Trust ${trusted}: ${listText(figures)}.` : 'This drive cannot say which heading to trust.';
  return [...(own.length > 1 ? [advice] : []), ...echoes].join(' ');
}

export function sourcesTable(results: SourceResult<Results>[]): WordedTable {
  const figure =
    (text: (analysis: Results) => string) =>
    ({ analysis }: SourceResult<Results>): string =>
      analysis ? text(analysis) : UNKNOWN;
  const columns: Columns<SourceResult<Results>> = [
    ['Source', ({ source }) => source],
    ['Pairs', figure(({ pairs }) => countText(pairs))],
    ['As installed', figure(({ rmsDeg }) => formatDeg(rmsDeg))],
    ['Calibrated', figure((analysis) => threeAnswers(analysis)[1].value)],
    ['Mean difference', figure(({ biasDeg }) => formatDeg(biasDeg))],
    [
      'Main finding',
      (result) =>
        result.echoOf ? `Echo of ${result.echoOf}` : figure(({ findings }) => mainFindingText(findings))(result),
    ],
  ];
  if (results.some(({ analysis }) => analysis?.checks.length))
    columns.push(['Result', figure(({ passed }) => resultText(passed))]);
  const problems = results.flatMap(({ source, problem }) =>
    problem ? `${source} is not compared. ${withoutFlags(problem)}` : [],
  );
  return wordedTable('Every heading source', columns, results, [trustText(results), ...problems].join('\n'));
}

/** Equations 9 to 11 on the compass as installed, whatever the diagnosis says of it. */
export function paperTable({
  bands,
  settings,
  sigmaVelocityMps,
  sigmaVelocitySource,
  sigmaMagDeg,
}: Results): WordedTable {
  const unit = SPEED_UNITS[settings.speedUnit];
  const columns: Columns<Band> = [
    ['Speed band', (band) => bandLabel(band, unit)],
    ['Pairs', ({ pairs }) => countText(pairs)],
    ['Median', ({ medianDeg }) => formatDeg(medianDeg)],
    ['95th pct.', ({ percentile95Deg }) => formatDeg(percentile95Deg)],
    ['RMS, eq. 10', ({ rmsDeg }) => formatDeg(rmsDeg)],
    ['σ GNSS, eq. 11', sigmaGnssText],
    ['Predicted, eq. 9', ({ predictedDeg }) => formatDeg(predictedDeg)],
  ];
  const note = [
    'After Li et al. (2017), on the compass as installed.',
    `The prediction takes σv = ${speedText(sigmaVelocityMps, settings.speedUnit)}: ${SIGMA_VELOCITY_SOURCE_TEXT[sigmaVelocitySource]}.`,
    Number.isNaN(sigmaMagDeg) ? "Equation 11 needs the compass's sigma at rest." : UPPER_BOUND_NOTE,
  ];
  return wordedTable("The paper's figures", columns, bands, note.join(' '));
}

/** The terms of the fit. The mounting bias is the deviation curve's constant. */
export function calibrationFacts(fit: RefinedFigures): Fact[] {
  if (fit.threeAxis) return threeAxisFacts(fit.threeAxis, fit.latencyS);
  const { iron, ironFit, deviation, coverage } = fit;
  const facts: (Fact | false | null)[] = [
    fit.mirrored && { label: 'Sense', value: 'Negated', detail: 'the heading turns the wrong way' },
    fit.attitudeIgnored && { label: 'Tilt', value: 'Level', detail: "which fits better than the device's attitude" },
    ironFit && {
      label: 'Iron',
      value: iron ? (ironFit.iron ? 'Fitted' : 'Kept') : UNKNOWN,
      detail: iron ? ironText(iron, ironFit) : 'not determined',
    },
    {
      label: 'Deviation',
      value: deviation ? 'Fitted' : UNKNOWN,
      detail: `${deviation ? `mounting bias A ${formatDeg(fit.biasDeg)}${intervalNote(fit.biasIntervalDeg)}, ${deviationText(deviation, fit.deviationSigma)}` : 'not determined'}; ${coverage.sectorsCovered} of ${coverage.sectorCounts.length} sectors of heading driven`,
    },
    fit.averagedOverS > 0 && {
      label: 'Averaging',
      value: `${Number(fit.averagedOverS.toPrecision(2))} s`,
      detail: 'the field is averaged as each velocity is',
    },
    {
      label: 'Lag',
      value: Number.isNaN(fit.latencyS) ? UNKNOWN : `${formatFigure(fit.latencyS)} s`,
      detail: latencyText(fit)
        .replace(/^\S+ s[ :,]+/, '')
        .replace(/^\((.*)\):/, '$1;'),
    },
  ];
  return facts.filter((fact) => !!fact);
}
