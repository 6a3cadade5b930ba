import type { Finding } from '../../../analysis/types/finding.ts';
import { withoutFlags } from '../../../text/without-flags.ts';
import type { WordedTable } from '../../wording/answers.ts';
import type { Fact } from '../../wording/installation.ts';
import { UNKNOWN } from '../../wording/numbers.ts';
import { resultText } from '../../wording/results.ts';
import { capitalised } from '../../wording/table.ts';
import type { Block, Tone } from '../document/report.ts';

const SEVERITY_TONES = { fault: 'fail', caution: 'caution', note: undefined } as const;
const RESULT_TONES: [RegExp, Tone][] = [
  [/^Pass/, 'pass'],
  [/^Fail/, 'fail'],
  [/^Cannot tell|^No result/, 'caution'],
];

export function stampOf(passed: boolean | null): { text: string; tone: Tone } {
  return { text: resultText(passed).toUpperCase(), tone: passed === null ? 'caution' : passed ? 'pass' : 'fail' };
}

/** Nothing for a table with no rows. */
export function tableBlocks({ title, head, rows, note }: WordedTable, titled = true): Block[] {
  if (rows.length === 0) return [];
  const columns = head.map((header, i) => ({ header, numeric: i > 0 }));
  const cells = rows.map((row) =>
    row.map((text, i) =>
      head[i] === 'Result' ? { text, tone: RESULT_TONES.find(([word]) => word.test(text))?.[1] } : text,
    ),
  );
  return [
    ...(titled ? [{ kind: 'subheading', text: title } as const] : []),
    { kind: 'table', columns, rows: cells },
    ...(note ? [{ kind: 'footnote', text: note } as const] : []),
  ];
}

export function factBlock(facts: Fact[]): Block {
  return {
    kind: 'facts',
    facts: facts.map(({ label, value, detail }) => [
      label,
      value === UNKNOWN ? capitalised(detail) : `${value}; ${detail}`,
    ]),
  };
}

export function findingBlock(findings: Finding[]): Block {
  return {
    kind: 'findings',
    findings: findings.map(({ severity, title, message, remedy }) => ({
      rank: capitalised(severity),
      tone: SEVERITY_TONES[severity],
      title,
      text: `${message} ${withoutFlags(remedy)}`,
    })),
  };
}

export function warningBlocks(warnings: string[]): Block[] {
  return warnings.length === 0
    ? []
    : [
        { kind: 'subheading', text: 'Warnings' },
        { kind: 'list', items: warnings.map(withoutFlags) },
      ];
}
