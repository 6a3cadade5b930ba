import { voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis, Band, RefinedFigures, SourceResult } from '../../analysis/types/analysis.ts';
import type { Finding } from '../../analysis/types/finding.ts';
import type { LimitCheck } from '../../analysis/types/judgement.ts';
import type { Iron } from '../../compass/profile/profile.ts';
import type { IronFit } from '../../compass/profile/results.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { threeAnswers } from './answers.ts';
import { deviationText, formatDeg, formatFigure, formatInterval, intervalNote, speedText } from './figures.ts';
import { firstCompassText, threeAxisFacts } from './flight.ts';
import { latencyText } from './installation.ts';
import { countText, listText, UNKNOWN } from './numbers.ts';
import { present, sentences } from './sentences.ts';
import { type Columns, columnsVia, type Fact, speedColumns, type WordedTable, wordedTable } from './table.ts';

type Results = Omit<Analysis, 'series'>;

const SIGMA_VELOCITY_SOURCE_TEXT: Record<Analysis['sigmaVelocitySource'], string> = {
  typed: 'typed in',
  track: 'the RMS of what the velocity solution states',
  paper: "the paper's value, as the log states none",
};
const UPPER_BOUND_NOTE =
  'The GNSS sigma is an upper bound: a moving compass is worse than a parked one, and that is charged to the GNSS.';

export function resultText(passed: boolean | null): string {
  return passed === null ? 'Cannot tell' : passed ? 'Pass' : 'Fail';
}

/** What stands beside a limit's result: which figure it judges, and any doubt. */
export function checkNote(check: LimitCheck): string {
  return sentences(`Judges ${check.judges}.`, checkDoubt(check, check.intervalDeg));
}

export function checkDoubt({ reason, marginal }: Pick<LimitCheck, 'reason' | 'marginal'>, interval: Interval): string {
  if (reason) return `It cannot be judged: ${reason}.`;
  return marginal ? `Marginal: the 95% interval, ${formatInterval(interval)}, holds the limit.` : '';
}

export function checkResult({ passed, marginal }: Pick<LimitCheck, 'passed' | 'marginal'>): string {
  return `${resultText(passed)}${marginal && passed !== null ? ', marginal' : ''}`;
}

export function limitsTable({ checks }: Pick<Results, 'checks'>): WordedTable {
  const columns: Columns<LimitCheck> = [
    ['Figure', ({ label }) => label],
    ['Measured', ({ valueDeg }) => formatDeg(valueDeg)],
    ['Limit', ({ limitDeg }) => formatDeg(limitDeg)],
    ['Result', checkResult],
  ];
  const notes = [...Map.groupBy(checks, checkNote)].map(
    ([note, alike]) => `${alike.map(({ label }) => label).join('; ')}: ${note}`,
  );
  return wordedTable('Against the limits', columns, checks, notes.join('\n'));
}

export function mainFindingText([first]: Pick<Finding, 'severity' | 'title'>[]): string {
  return first && first.severity !== 'note' ? first.title : 'None';
}

/** The source that is nearest the reference as installed, of those that follow the vehicle and repeat no other. */
export function trustedSource(results: SourceResult<Results>[]): string | null {
  const flight = results[0]?.analysis?.flight;
  if (flight) return flight.best;
  const isUnfit = (each: Finding): boolean =>
    voidsFigures(each) || (each.kind === 'heading-gap' && each.severity === 'fault');
  const errors = results.flatMap(({ source, analysis, echoOf }) => {
    if (!analysis || echoOf || analysis.findings.some(isUnfit)) return [];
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
  const echoed = new Map(results.map(({ analysis, echoOf }) => [analysis, echoOf && `Echo of ${echoOf}`]));
  const figures: Columns<Results> = [
    ['Pairs', ({ pairs }) => countText(pairs)],
    ['As installed', ({ rmsDeg }) => formatDeg(rmsDeg)],
    ['Calibrated', (analysis) => threeAnswers(analysis)[1].value],
    ['Mean difference', ({ biasDeg }) => formatDeg(biasDeg)],
    ['Main finding', (analysis) => echoed.get(analysis) || mainFindingText(analysis.findings)],
    results.some(({ analysis }) => analysis?.checks.length) && ['Result', ({ passed }) => resultText(passed)],
  ];
  const columns: Columns<SourceResult<Results>> = [
    ['Source', ({ source }) => source],
    ...columnsVia(({ analysis }: SourceResult<Results>) => analysis, figures),
  ];
  const problems = results.flatMap(({ source, problem }) =>
    problem ? `${source} is not compared. ${withoutFlags(problem)}` : [],
  );
  return wordedTable('Every heading source', columns, results, [trustText(results), ...problems].join('\n'));
}

/** Equations 9 to 11 on the compass as installed, whatever the diagnosis says of it. A terminal has room for `wide`. */
export function paperTable(results: Results, { wide = false } = {}): WordedTable {
  const { bands, settings, sigmaVelocityMps, sigmaVelocitySource, sigmaMagDeg } = results;
  const [band, meanSpeed] = speedColumns(settings.speedUnit);
  const columns: Columns<Band> = [
    band,
    ['Pairs', ({ pairs }) => countText(pairs)],
    wide && meanSpeed,
    ['Median', ({ medianDeg }) => formatDeg(medianDeg)],
    ['95th pct.', ({ percentile95Deg }) => formatDeg(percentile95Deg)],
    [wide ? 'RMS' : 'RMS, eq. 10', ({ rmsDeg }) => formatDeg(rmsDeg)],
    wide && ['95% interval', ({ rmsIntervalDeg }) => formatInterval(rmsIntervalDeg)],
    ['σ GNSS, eq. 11', sigmaGnssText],
    [wide ? 'Predicted' : 'Predicted, eq. 9', ({ predictedDeg }) => formatDeg(predictedDeg)],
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
  return present([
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
  ]);
}

/** Equation 11 for a band, or its upper bound where the difference is below the compass's noise. */
function sigmaGnssText(band: Band): string {
  if (!band.belowCompassNoise) return formatDeg(band.sigmaGnssDeg);
  const { high } = band.sigmaGnssIntervalDeg;
  return `< ${formatDeg(Number.isNaN(high) ? band.rmsDeg : high)}`;
}

/** In the unit of the field. */
function ironText({ offsetForward, offsetRight, radius }: Iron, fit: IronFit): string {
  const offset = `offset ${formatFigure(offsetForward)} forward, ${formatFigure(offsetRight)} right`;
  if (!fit.iron) return `${offset}, from the profile`;
  const scatter = `scatter ${fit.residualPercent.toFixed(1)}%`;
  const heldOut = Number.isNaN(fit.heldOutResidualPercent)
    ? ''
    : `, held out ${fit.heldOutResidualPercent.toFixed(1)}%`;
  return `${fit.soft ? 'hard and soft' : 'hard'}: ${offset} (± ${formatFigure(fit.offsetSigma)}), radius ${formatFigure(radius)}; ${scatter}${heldOut}`;
}
