import { withoutFlags } from '../../../text/without-flags.ts';
import { doubtTexts } from '../../acceptance/assess-drive.ts';
import { answerBandTable, headlineFacts } from '../../wording/answers.ts';
import { installationFacts } from '../../wording/installation.ts';
import { counted } from '../../wording/numbers.ts';
import { checkDetail, quantityText } from '../../wording/receiver.ts';
import { trustText } from '../../wording/results.ts';
import type { Block, Section } from '../document/report.ts';
import { abridged, type DriveSource, type ReportSource } from './report-source.ts';
import { factBlock, findingBlock, stampOf, tableBlocks, warningBlocks } from './worded-blocks.ts';

/** More would push the signature off the first page. */
const MOST_FINDINGS_SHOWN = 3;
const MOST_WARNINGS_SHOWN = 2;
const MOST_WARNINGS = 6;

/** The first page: what to do, the three answers, the findings that matter, the speed bands and the criteria. */
export function summary(source: ReportSource): Block[] {
  const { analysis, drive, options, sources = [] } = source;
  const grave = analysis.findings.filter(({ severity }) => severity !== 'note');
  // A form has no later page to point to.
  const shown = options?.onePage ? grave : grave.slice(0, MOST_FINDINGS_SHOWN);
  const more = `See “Findings” for ${counted(grave.length - shown.length, 'more finding')}.`;
  return [
    verdictBlock(source, analysis.verdict.headline, [
      ...doubtTexts(analysis),
      sources.length > 1 ? trustText(sources) : '',
    ]),
    { kind: 'key-figures', figures: headlineFacts(analysis) },
    ...(shown.length > 0 ? [{ kind: 'subheading', text: 'What was found' } as const, findingBlock(shown)] : []),
    ...(grave.length > shown.length ? [{ kind: 'footnote', text: more } as const] : []),
    ...tableBlocks(answerBandTable(analysis)),
    ...criteria(source),
    // What was misread or left out of the log matters to every figure. The rest is said by a finding or a fact.
    ...firstWarnings(source, [...analysis.declination.warnings, ...drive.warnings]),
  ];
}

/** What was taken out or cut stands beside the stamp, so that nobody signs the one without the other. */
export function verdictBlock({ acceptance }: DriveSource, headline: string, more: string[]): Block {
  const { checks, passed, passedReason, caveats } = acceptance;
  return {
    kind: 'verdict',
    headline: withoutFlags(headline),
    details: [passedReason ?? '', ...more, caveats.join(' ')].filter(Boolean).map(withoutFlags),
    stamp: checks.length > 0 ? stampOf(passed) : null,
  };
}

export function criteria({ acceptance: { checks }, analysis: { settings } }: DriveSource): Block[] {
  if (checks.length === 0) return [{ kind: 'footnote', text: 'No limits were set, so there is no pass or fail.' }];
  return [
    { kind: 'subheading', text: settings.test ? `Against the limits of “${settings.test}”` : 'Against the limits' },
    {
      kind: 'table',
      columns: [{ header: 'Figure' }, ...['Measured', 'Limit', 'Result'].map((header) => ({ header, numeric: true }))],
      rows: checks.map((check) => [
        { text: check.label, detail: withoutFlags(checkDetail(check)) },
        quantityText(check.value, check.unit),
        quantityText(check.limit, check.unit),
        stampOf(check.passed),
      ]),
    },
  ];
}

export function firstWarnings({ options }: DriveSource, warnings: string[]): Block[] {
  const shown = warnings.slice(0, options?.onePage ? MOST_WARNINGS : MOST_WARNINGS_SHOWN);
  const where = options?.onePage ? 'the full report' : '“Data quality”';
  const text = `See ${where} for ${counted(warnings.length - shown.length, 'more warning')}.`;
  return [...warningBlocks(shown), ...(warnings.length > shown.length ? [{ kind: 'footnote', text } as const] : [])];
}

export function allWarnings(source: DriveSource, warnings: string[]): Block[] {
  const [shown, more] = abridged(source, warnings, MOST_WARNINGS, 'warning');
  return [...warningBlocks(shown), ...more];
}

export function installation({ analysis }: ReportSource): Section {
  return { title: 'The installation', blocks: [factBlock(installationFacts(analysis))] };
}

/** Those that the first page lacks. A short report leaves out the notes, which need nothing done. */
export function allFindings({ analysis: { findings }, options }: ReportSource): Section {
  const first = findings.filter(({ severity }) => severity !== 'note').slice(0, MOST_FINDINGS_SHOWN);
  const rest = findings.filter((each) => !first.includes(each) && (options?.details || each.severity !== 'note'));
  const lead: Block = { kind: 'footnote', text: 'Besides those of the first page, in the order in which they matter.' };
  return {
    title: 'Findings',
    blocks: rest.length === 0 ? [] : [...(first.length > 0 ? [lead] : []), findingBlock(rest)],
  };
}
