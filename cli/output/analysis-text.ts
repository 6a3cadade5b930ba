import { forbidsCalibration, isOrdinaryScatter } from '../../shared/analysis/diagnosis/ranking.ts';
import type { Analysis, SourceResult } from '../../shared/analysis/types/analysis.ts';
import type { Finding } from '../../shared/analysis/types/finding.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { deviationCardOf, deviationCardTable } from '../../shared/output/answer/deviation-card.ts';
import { worthSaving } from '../../shared/output/answer/fitted-profile.ts';
import {
  answerBandTable,
  headlineFacts,
  offersCalibration,
  threeAnswers,
} from '../../shared/output/wording/answers.ts';
import { BUDGET_STEP_TEXT, formatDeg, headingText } from '../../shared/output/wording/figures.ts';
import { errorBudgetTable } from '../../shared/output/wording/findings/error-budget.ts';
import { doubtsText } from '../../shared/output/wording/findings/word-findings.ts';
import { installationFacts, platformFact } from '../../shared/output/wording/installation.ts';
import { counted, UNKNOWN } from '../../shared/output/wording/numbers.ts';
import {
  calibrationFacts,
  limitsTable,
  paperTable,
  resultText,
  sourcesTable,
  trustText,
} from '../../shared/output/wording/results.ts';
import { joined, type Optional, sentences } from '../../shared/output/wording/sentences.ts';
import type { Fact } from '../../shared/output/wording/table.ts';
import { exclusionsText } from '../../shared/output/wording/warnings.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { factParagraphs, inputsText, labelledParagraphs, paragraphs, screenLines, tableText } from './paragraphs.ts';
import { textTable } from './text-table.ts';

type Section = Optional<string>;

const MOST_LINES = 25;
/** Printed beside the short answer, which says how many more there are. */
export const MOST_WARNINGS = 3;

function leadText(analysis: Analysis, sources: SourceResult[]): string {
  const { verdict, checks, passed, passedReason, caveats, calibrated } = analysis;
  const limits = checks
    .filter((check) => check.passed === passed)
    .map(({ label, valueDeg, limitDeg }) => `${label} ${formatDeg(valueDeg)}, limit ${formatDeg(limitDeg)}.`);
  return paragraphs([
    verdict.headline,
    checks.length > 0 && sentences(`${resultText(passed).toUpperCase()}.`, ...limits, passedReason, ...caveats),
    offersCalibration(analysis) && doubtsText(calibrated),
    sources.length > 1 && trustText(sources),
  ]);
}

/** It fits on a screen: the findings that matter most are given whole, and the others by their titles. */
export function shortAnswer(drive: Drive, analysis: Analysis, sources: SourceResult[]): Section[] {
  const { findings, warnings, source, settings } = analysis;
  const facts = headlineFacts(analysis).map((fact) => ({ ...fact, detail: fact.detail.split(/(?<=\.) /)[0] }));
  const { head, rows } = answerBandTable(analysis);
  const platform = platformFact(analysis);
  const unsaid =
    warnings.length > MOST_WARNINGS ? `${counted(warnings.length - MOST_WARNINGS, 'more warning')} and ` : '';
  const sections = (findingsPart: Section): Section[] => [
    leadText(analysis, sources),
    factParagraphs(facts),
    findingsPart,
    rows.length > 0 && textTable([head, ...rows]),
    paragraphs([
      `${drive.simulated ? 'SIMULATED DATA. ' : ''}${source} against ${settings.referenceHeading ?? 'the GNSS azimuth'}, taken for a ${platform.value.toLowerCase()} ${platform.detail} (--platform). For ${unsaid}every figure, add --details.`,
    ]),
  ];
  const grave = findings.filter(({ severity }) => severity !== 'note');
  const told = grave.length > 0 ? grave : findings.filter((each) => !isOrdinaryScatter(each));
  const tries = told.map((_, i) => {
    const [whole, rest] = [told.slice(0, told.length - i), told.slice(told.length - i)];
    return labelledParagraphs([...whole.map(findingLine), ...(rest.length > 0 ? [titlesLine(rest)] : [])]);
  });
  const fitting = tries.find((text) => screenLines(joined('\n\n', ...sections(text))) <= MOST_LINES);
  const findingsPart = fitting ?? (told.length > 0 && labelledParagraphs([titlesLine(told)]));
  return [...sections(findingsPart), ...calibrationSections(analysis)];
}

function titlesLine(findings: Finding[]): [string, string] {
  return ['also', findings.map(({ title }) => `${title}.`).join(' ')];
}

/** A note needs nothing done, so it goes without its remedy. */
function findingLine({ severity, title, message, remedy }: Finding): [string, string] {
  return [severity, `${title}. ${message}${severity === 'note' ? '' : ` ${remedy}`}`];
}

/** What to do and what is signed come first, and what that rests on after it. */
export function detailedAnswer(drive: Drive, analysis: Analysis, sources: SourceResult[]): Section[] {
  const { findings, settings } = analysis;
  const against = settings.referenceHeading === null ? 'GNSS azimuth' : 'True heading';
  return [
    leadText(analysis, sources),
    `${against} against compass heading: ${inputsText(drive)}`,
    factParagraphs(threeAnswers(analysis)),
    findingsText('Findings', findings),
    tableText(limitsTable(analysis)),
    tableText(answerBandTable(analysis)),
    tableText(errorBudgetTable(analysis)),
    labelledParagraphs([...comparedFacts(drive, analysis), ...installationFacts(analysis).map(factLine)]),
    sources.length > 1 && tableText(sourcesTable(sources)),
    ...sources
      .slice(1)
      .map((each) => each.analysis && findingsText(`Findings for ${each.source}`, each.analysis.findings)),
    ...calibrationSections(analysis),
    settings.referenceHeading === null && tableText(paperTable(analysis, { wide: true })),
  ];
}

function factLine({ label, value, detail }: Fact): [string, string] {
  return [label, oneLine(value === UNKNOWN ? detail : `${value}  ${detail}`)];
}

/** Ordinary scatter is in the error budget. */
function findingsText(title: string, findings: Finding[]): Section {
  const lines = findings.filter((each) => !isOrdinaryScatter(each)).map(findingLine);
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

/** What `--refine` adds. A fit that is not worth saving is not set out for use elsewhere. */
function calibrationSections(analysis: Analysis): Section[] {
  const { refined, heading, findings } = analysis;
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
  return [
    ...fit,
    card && tableText(deviationCardTable(card, heading.reference)),
    'Write it for the device: azimuth correction FILE --for TARGET -o OUT',
  ];
}
