import type { Analysis } from '../../../analysis/types/analysis.ts';
import { answerBandTable, threeAnswers } from '../../wording/answers.ts';
import { formatDeg } from '../../wording/figures.ts';
import { installationFacts } from '../../wording/installation.ts';
import { counted } from '../../wording/numbers.ts';
import { checkNote } from '../../wording/results.ts';
import type { Block, Section } from '../document/report.ts';
import { chartBlock, type ReportSource } from './report-source.ts';
import { factBlock, findingBlock, stampOf, tableBlocks, warningBlocks } from './worded-blocks.ts';

/** More would push the result off the first page. */
const MOST_FINDINGS_SHOWN = 3;
const MOST_WARNINGS_SHOWN = 2;

/** The first page: the verdict, the three answers, the limits and what was found. */
export function summary(source: ReportSource): Block[] {
  const { analysis, drive, options } = source;
  const { verdict, checks, passed, passedReason, findings } = analysis;
  const grave = findings.filter(({ severity }) => severity !== 'note');
  // What was misread or left out of the log matters to every figure. The rest is said by a finding or a fact.
  const warnings = [...analysis.declination.warnings, ...drive.warnings];
  // A form has no later page to point to.
  const [mostFindings, mostWarnings] = options?.onePage ? [] : [MOST_FINDINGS_SHOWN, MOST_WARNINGS_SHOWN];
  const [shown, warned] = [grave.slice(0, mostFindings), warnings.slice(0, mostWarnings)];
  const more = [
    grave.length > shown.length && `See “Findings” for ${counted(grave.length - shown.length, 'more finding')}.`,
    warnings.length > warned.length &&
      `See “Data quality and exclusions” for ${counted(warnings.length - warned.length, 'more warning')}.`,
  ].filter(Boolean);
  return [
    {
      kind: 'verdict',
      headline: verdict.headline,
      details: passedReason ? [passedReason] : [],
      stamp: checks.length > 0 ? stampOf(passed) : null,
    },
    { kind: 'key-figures', figures: threeAnswers(analysis) },
    ...(shown.length > 0 ? [{ kind: 'subheading', text: 'What was found' } as const, findingBlock(shown)] : []),
    ...limits(analysis),
    ...tableBlocks(answerBandTable(analysis)),
    { kind: 'subheading', text: 'The installation' },
    factBlock(installationFacts(analysis)),
    ...warningBlocks(warned),
    ...(more.length > 0 ? [{ kind: 'footnote', text: more.join(' ') } as const] : []),
    ...(options?.onePage ? [] : chartBlock(source, 'sigma', 210)),
  ];
}

export function allFindings({ analysis: { findings } }: ReportSource): Section {
  const rest = findings.filter(({ severity }, i) => severity === 'note' || i >= MOST_FINDINGS_SHOWN);
  const lead: Block = { kind: 'footnote', text: 'Besides those of the first page, in the order in which they matter.' };
  return {
    title: 'Findings',
    blocks: rest.length === 0 ? [] : [...(rest.length < findings.length ? [lead] : []), findingBlock(rest)],
  };
}

function limits({ checks, settings }: Analysis): Block[] {
  if (checks.length === 0) return [{ kind: 'footnote', text: 'No limits were set, so there is no pass or fail.' }];
  return [
    { kind: 'subheading', text: settings.test ? `Against the limits of “${settings.test}”` : 'Against the limits' },
    {
      kind: 'table',
      columns: [{ header: 'Figure' }, ...['Measured', 'Limit', 'Result'].map((header) => ({ header, numeric: true }))],
      rows: checks.map((check) => [
        { text: check.label, detail: checkNote(check) },
        formatDeg(check.valueDeg),
        formatDeg(check.limitDeg),
        stampOf(check.passed),
      ]),
    },
  ];
}
