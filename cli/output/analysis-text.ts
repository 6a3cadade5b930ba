import { isOrdinaryScatter } from '../../shared/analysis/diagnosis/ranking.ts';
import type { Analysis, Band, SourceResult } from '../../shared/analysis/types/analysis.ts';
import type { Finding } from '../../shared/analysis/types/finding.ts';
import { SPEED_UNITS } from '../../shared/math/series/speed-units.ts';
import { type Drive, withCompass } from '../../shared/model/drive.ts';
import { deviationCardOf } from '../../shared/output/answer/deviation-card.ts';
import { profileFromAnalysis, worthSaving } from '../../shared/output/answer/fitted-profile.ts';
import {
  answerBandTable,
  forbidsCalibration,
  threeAnswers,
  type WordedTable,
} from '../../shared/output/wording/answers.ts';
import {
  BUDGET_STEP_TEXT,
  bandLabel,
  formatDeg,
  formatFigure,
  formatInterval,
  headingText,
  sigmaGnssText,
} from '../../shared/output/wording/figures.ts';
import { errorBudgetTable } from '../../shared/output/wording/findings/error-budget.ts';
import { type Fact, installationFacts } from '../../shared/output/wording/installation.ts';
import { UNKNOWN } from '../../shared/output/wording/numbers.ts';
import { deviationCardTable, portableCalibration } from '../../shared/output/wording/portable-calibration.ts';
import {
  calibrationFacts,
  limitsTable,
  paperTable,
  resultText,
  sourcesTable,
} from '../../shared/output/wording/results.ts';
import { type Columns, wordedTable } from '../../shared/output/wording/table.ts';
import { exclusionsText } from '../../shared/output/wording/warnings.ts';
import { labelledParagraphs, wrapped } from './paragraphs.ts';
import { textTable } from './text-table.ts';

type Section = string | false | null;

/** The paragraphs that `analyze` prints: what is signed first, and what it rests on after it. */
export function analysisSections(
  drive: Drive,
  analysis: Analysis,
  sources: SourceResult[],
  _options: { details?: boolean } = {},
): Section[] {
  const { verdict, checks, findings, settings, passed, passedReason } = analysis;
  const against = settings.referenceHeading === null ? 'GNSS azimuth' : 'True heading';
  const result = checks.length > 0 ? `\n${wrapped(`${resultText(passed).toUpperCase()}. ${passedReason ?? ''}`)}` : '';
  return [
    `${against} against compass heading: ${drive.inputs.join(', ')}${drive.simulated ? ' (SIMULATED DATA)' : ''}`,
    `${wrapped(verdict.headline)}${result}`,
    labelledParagraphs(threeAnswers(analysis).map(({ label, value, detail }) => [label, value, detail])),
    findingsText('Findings', findings),
    checks.length > 0 && tableText(limitsTable(analysis)),
    tableText(answerBandTable(analysis)),
    tableText(errorBudgetTable(analysis)),
    labelledParagraphs([...comparedFacts(drive, analysis), ...installationFacts(analysis).map(factLine)]),
    ...(sources.length > 1 ? sourceSections(sources) : []),
    ...calibrationSections(drive, analysis),
    settings.referenceHeading === null && tableText(paperFigures(analysis)),
  ];
}

function tableText({ title, head, rows, note }: WordedTable): Section {
  return (
    rows.length > 0 &&
    [title, textTable([head, ...rows]), ...note.split('\n').map((line) => wrapped(line))].join('\n').trimEnd()
  );
}

function factLine({ label, value, detail }: Fact): [string, string] {
  return [label, value === UNKNOWN ? detail : `${value}  ${detail}`];
}

/** A note needs nothing done, so it goes without its remedy. Ordinary scatter is in the error budget. */
function findingsText(title: string, findings: Finding[]): Section {
  const shown = findings.filter((each) => !isOrdinaryScatter(each));
  const lines = shown.map(({ severity, title, message, remedy }): [string, string] => [
    severity,
    `${title}. ${message}${severity === 'note' ? '' : `\n${remedy}`}`,
  ]);
  return lines.length > 0 && `${title}\n${labelledParagraphs(lines)}`;
}

function comparedFacts(drive: Drive, analysis: Analysis): [string, string][] {
  const { referenceHeading } = analysis.settings;
  const left = exclusionsText({ ...analysis.exclusions, noVelocity: 0 });
  return [
    ['Azimuth', `${analysis.method} method${drive.sources.receivers.length > 1 ? `, receiver ${drive.receiver}` : ''}`],
    ...(referenceHeading === null ? [] : [['Reference', referenceHeading] as [string, string]]),
    ['Heading', `${analysis.source}: ${headingText(analysis.heading)}`],
    ['Pairs', `${analysis.pairs} of ${analysis.epochs} epochs${left && `; left out: ${left}`}`],
  ];
}

function sourceSections(sources: SourceResult[]): Section[] {
  const others = sources
    .slice(1)
    .map(({ source, analysis }) => analysis && findingsText(`Findings for ${source}`, analysis.findings));
  return [tableText(sourcesTable(sources)), ...others];
}

/** What `--refine` adds. A fit that is not worth saving is not set out for use elsewhere. */
function calibrationSections(drive: Drive, analysis: Analysis): Section[] {
  const { refined, source, heading, findings } = analysis;
  if (!refined) return [];
  const steps = refined.budget
    .filter(({ applied }) => applied)
    .map(({ step, rmsDeg }) => [BUDGET_STEP_TEXT[step], formatDeg(rmsDeg)]);
  const fit = [
    `Calibration\n${labelledParagraphs(calibrationFacts(refined).map(factLine))}`,
    textTable([['On the pairs fitted', 'RMS'], ...steps]),
  ];
  if (!worthSaving(analysis) || findings.some(forbidsCalibration)) return fit;
  const card = deviationCardOf(analysis);
  const profile = profileFromAnalysis(analysis, {
    name: source,
    inputs: [],
    simulated: drive.simulated,
    createdUtc: '',
  });
  const { fieldUnit } = withCompass(drive, source).compass?.source ?? {};
  return [
    ...fit,
    card && tableText(deviationCardTable(card, heading.reference)),
    portableCalibration(profile, fieldUnit).trimEnd(),
  ];
}

/** A terminal has room for more columns than a page. */
function paperFigures(analysis: Analysis): WordedTable {
  const unit = SPEED_UNITS[analysis.settings.speedUnit];
  const columns: Columns<Band> = [
    ['Speed band', (band) => bandLabel(band, unit)],
    ['Pairs', ({ pairs }) => `${pairs}`],
    [`Mean speed, ${unit.label}`, ({ meanSpeedMps }) => formatFigure(meanSpeedMps * unit.perMps)],
    ['RMS', ({ rmsDeg }) => formatDeg(rmsDeg)],
    ['95% interval', ({ rmsIntervalDeg }) => formatInterval(rmsIntervalDeg)],
    ['Median', ({ medianDeg }) => formatDeg(medianDeg)],
    ['95th pct', ({ percentile95Deg }) => formatDeg(percentile95Deg)],
    ['Equation 11', sigmaGnssText],
    ['Predicted', ({ predictedDeg }) => formatDeg(predictedDeg)],
  ];
  const { title, note } = paperTable(analysis);
  return wordedTable(title, columns, analysis.bands, note);
}
