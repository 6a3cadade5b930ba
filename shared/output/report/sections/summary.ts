import { withoutFlags } from '../../../text/without-flags.ts';
import { doubtTexts } from '../../acceptance/assess-drive.ts';
import { answerBandTable, headlineFacts } from '../../wording/answers.ts';
import { installationFacts } from '../../wording/installation.ts';
import { counted } from '../../wording/numbers.ts';
import { checkDetail, quantityText } from '../../wording/receiver.ts';
import { trustText } from '../../wording/results.ts';
import { type Optional, present } from '../../wording/sentences.ts';
import {
  bullets,
  factBlock,
  findingBlock,
  footnote,
  type Parts,
  section,
  stampOf,
  table,
  tableBlocks,
  titled,
} from '../document/blocks.ts';
import type { Block, Section } from '../document/report.ts';
import { abridged, type DriveSource, type ReportSource } from './report-source.ts';

/** More would push the signature off the first page. */
const MOST_FINDINGS_SHOWN = 3;
const MOST_WARNINGS_SHOWN = 2;
const MOST_WARNINGS = 6;

/** The first page: what to do, the three answers, the findings that matter, the speed bands and the criteria. */
export function summary(source: ReportSource): Parts {
  const { analysis, drive, options, sources = [] } = source;
  const grave = analysis.findings.filter(({ severity }) => severity !== 'note');
  // A form has no later page to point to.
  const shown = options.onePage ? grave : grave.slice(0, MOST_FINDINGS_SHOWN);
  const more = grave.length - shown.length;
  return [
    verdictBlock(source, analysis.verdict.headline, [
      ...doubtTexts(analysis),
      sources.length > 1 && trustText(sources),
    ]),
    { kind: 'key-figures', figures: headlineFacts(analysis) },
    titled('What was found', findingBlock(shown)),
    footnote(more > 0 && `See “Findings” for ${counted(more, 'more finding')}.`),
    tableBlocks(answerBandTable(analysis)),
    criteria(source),
    // What was misread or left out of the log matters to every figure. The rest is said by a finding or a fact.
    firstWarnings(source, [...analysis.declination.warnings, ...drive.warnings]),
  ];
}

/** What was taken out or cut stands beside the stamp, so that nobody signs the one without the other. */
export function verdictBlock({ acceptance }: DriveSource, headline: string, more: Optional<string>[]): Block {
  const { checks, passed, passedReason, caveats } = acceptance;
  return {
    kind: 'verdict',
    headline: withoutFlags(headline),
    details: present([passedReason, ...more, caveats.join(' ')]).map(withoutFlags),
    stamp: checks.length > 0 ? stampOf(passed) : null,
  };
}

export function criteria({ acceptance: { checks }, analysis: { settings } }: DriveSource): Parts {
  if (checks.length === 0) return footnote('No limits were set, so there is no pass or fail.');
  const rows = checks.map((check) => [
    { text: check.label, detail: withoutFlags(checkDetail(check)) },
    quantityText(check.value, check.unit),
    quantityText(check.limit, check.unit),
    stampOf(check.passed),
  ]);
  const title = settings.test ? `Against the limits of “${settings.test}”` : 'Against the limits';
  return titled(title, table(['Figure', 'Measured', 'Limit', 'Result'], rows));
}

export function firstWarnings({ options }: DriveSource, warnings: string[]): Parts {
  const [most, where] = options.onePage ? [MOST_WARNINGS, 'the full report'] : [MOST_WARNINGS_SHOWN, '“Data quality”'];
  const more = warnings.length > most && `See ${where} for ${counted(warnings.length - most, 'more warning')}.`;
  return titled('Warnings', bullets(warnings.slice(0, most)), footnote(more));
}

export function allWarnings({ options }: DriveSource, warnings: string[]): Parts {
  return titled('Warnings', abridged(options, warnings, [MOST_WARNINGS, 'warning'], bullets));
}

export function installation({ analysis }: ReportSource): Section {
  return section('The installation', factBlock(installationFacts(analysis)));
}

/** Those that the first page lacks. A short report leaves out the notes, which need nothing done. */
export function allFindings({ analysis: { findings }, options }: ReportSource): Section {
  const first = findings.filter(({ severity }) => severity !== 'note').slice(0, MOST_FINDINGS_SHOWN);
  const rest = findings.filter((each) => !first.includes(each) && (options.details || each.severity !== 'note'));
  const lead = first.length > 0 && 'Besides those of the first page, in the order in which they matter.';
  return section('Findings', rest.length > 0 && [footnote(lead), findingBlock(rest)]);
}
