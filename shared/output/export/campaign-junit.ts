import type { Run } from '../../analysis/campaign.ts';
import { escapeMarkup } from '../../text/markup.ts';
import type { BeforeAfter } from '../acceptance/campaign-answer.ts';
import { runNotes } from '../wording/campaign.ts';
import { checkText } from '../wording/receiver.ts';
import { present } from '../wording/sentences.ts';

type Outcome = 'failure' | 'error' | 'skipped' | null;

interface TestCase {
  name: string;
  suite?: string | null;
  outcome: Outcome;
  message: string;
  output?: string[];
  warnings?: string[];
}

/** A test case for each run. A fail is a failure, a run that cannot be told or read an error, and one with no limit is skipped. */
export function campaignJunit(runs: Run[], proof: BeforeAfter | null = null): string {
  const cases = runs.map(caseOfRun);
  if (proof) {
    // The drive before is expected to fail.
    Object.assign(cases[0], { outcome: 'skipped', message: 'The drive before the correction.' });
    const { kept, headline, details } = proof;
    cases.push({
      name: 'Before and after',
      outcome: outcomeOf(kept),
      message: headline,
      output: [headline, ...details],
    });
  }
  const count = (outcome: Outcome): number => cases.filter((each) => each.outcome === outcome).length;
  const totals = `name="azimuth batch" tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${count('skipped')}">`,
    ...cases.flatMap(caseLines),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function outcomeOf(passed: boolean | null): Outcome {
  return passed === null ? 'error' : passed ? null : 'failure';
}

function caseOfRun(run: Run): TestCase {
  if (run.error !== null) return { name: run.input, outcome: 'error', message: run.error };
  const failed = run.checks.filter(({ passed }) => passed === false).map(checkText);
  return {
    name: run.input,
    suite: run.test,
    outcome: run.judged ? outcomeOf(run.passed) : 'skipped',
    message: failed.join(' ') || run.passedReason || 'No limit was set.',
    output: present([run.simulated && 'SIMULATED DATA', run.headline, ...run.checks.map(checkText), ...runNotes(run)]),
    warnings: run.warnings,
  };
}

function caseLines({ name, suite, outcome, message, output, warnings }: TestCase): string[] {
  const element = (tag: string, lines: string[] = []): string[] =>
    lines.length > 0 ? [`      <${tag}>${escapeMarkup(lines.join('\n'))}</${tag}>`] : [];
  return [
    `    <testcase classname="${escapeMarkup(suite ?? 'azimuth')}" name="${escapeMarkup(name)}">`,
    ...(outcome ? [`      <${outcome} message="${escapeMarkup(message)}"/>`] : []),
    ...element('system-out', output),
    ...element('system-err', warnings),
    '    </testcase>',
  ];
}
