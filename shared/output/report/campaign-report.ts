import { analysedRuns, type Run } from '../../analysis/campaign.ts';
import { overallResult } from '../../analysis/limits.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import {
  beforeAfter,
  beforeAfterFacts,
  beforeAfterNotes,
  beforeAfterTable,
  keptText,
} from '../acceptance/before-after.ts';
import { campaignCharts } from '../charts/campaign-charts.ts';
import {
  byRun,
  campaignHeadline,
  campaignTable,
  campaignWarnings,
  criteriaTexts,
  repeatabilityFacts,
  runNotes,
} from '../wording/campaign.ts';
import { checkText } from '../wording/receiver.ts';
import { MOST_PAGES } from './build-report.ts';
import type { ReportOptions } from './document/output-options.ts';
import type { Block, Report } from './document/report.ts';
import { abridged, charted, durationText, utcText } from './sections/report-source.ts';
import { firstWarnings } from './sections/summary.ts';
import { stampOf, tableBlocks } from './sections/worded-blocks.ts';

/** On the first page, above the signature. */
const MOST_RUNS_SHOWN = 15;
const MOST_NOTES_SHOWN = 6;
const MOST_LISTED = 15;

export interface CampaignKind {
  speedUnit: SpeedUnitName;
  /** Of two runs: one before a correction, and one after it. */
  beforeAfter?: boolean;
}

export function buildCampaignReport(
  runs: Run[],
  { speedUnit, beforeAfter: proving }: CampaignKind,
  options: Partial<ReportOptions>,
  generator: string,
): Report {
  const analysed = analysedRuns(runs);
  const { title, author = '', details } = options;
  const days = analysed
    .filter(({ startUtcS }) => startUtcS >= 0)
    .map(({ startUtcS }) => utcText(startUtcS).slice(0, 10))
    .sort();
  const dates = [...new Set([days[0], days.at(-1)])].join(' to ');
  const facts = repeatabilityFacts(runs);
  const few = runs.length <= MOST_RUNS_SHOWN;
  // Cuts come first: the table shows why a run fails, and nothing else shows them.
  const notes = [...new Set([...byRun(runs, ({ caveats }) => caveats), ...byRun(runs, runNotes)])];
  const noted = notes.slice(0, MOST_NOTES_SHOWN);
  const more = notes.length > noted.length ? [`See “Reasons and cuts” for ${notes.length - noted.length} more.`] : [];
  const listed = (texts: string[], noun: string): Block[] => {
    const [items, rest] = abridged({ options }, texts.map(withoutFlags), MOST_LISTED, noun);
    return items.length > 0 ? [{ kind: 'list', items }, ...rest] : [];
  };
  const charts = campaignCharts(runs, SPEED_UNITS[speedUnit], { beforeAfter: proving }).flatMap((chart) =>
    charted(chart, 160),
  );
  const head = {
    subtitle: [dates, durationText(analysed.reduce((sum, run) => sum + run.durationS, 0))]
      .filter(Boolean)
      .join('  ·  '),
    author,
    letterhead: options,
    generator,
    simulated: analysed.some(({ simulated }) => simulated),
  };
  if (proving) {
    const summary: Block[] = [...beforeAfterBlocks(runs), ...charts, { kind: 'signature', author }];
    return {
      ...head,
      kicker: 'Before and after',
      title: title?.trim() || 'Proof of a correction',
      summary,
      sections: [],
    };
  }
  return {
    ...head,
    kicker: 'Test campaign',
    title: title?.trim() || `A campaign of ${runs.length === 1 ? 'one run' : `${runs.length} runs`}`,
    summary: [
      {
        kind: 'verdict',
        headline: campaignHeadline(runs),
        details: [...criteriaTexts(runs), ...noted, ...more].map(withoutFlags),
        stamp: analysed.some(({ judged }) => judged) ? stampOf(overallResult(runs)) : null,
      },
      ...(facts.length > 0 ? [{ kind: 'key-figures', figures: facts } as const] : []),
      ...(few ? tableBlocks(campaignTable(runs)) : []),
      { kind: 'signature', author },
    ],
    sections: [
      { title: 'The runs', blocks: few ? [] : tableBlocks(campaignTable(runs), false) },
      { title: 'Reasons and cuts', blocks: listed(notes.slice(MOST_NOTES_SHOWN), 'remark') },
      { title: 'The runs compared', blocks: details || few ? charts : [] },
      { title: 'Warnings', blocks: listed(campaignWarnings(runs), 'warning') },
      { title: 'Each run', blocks: details ? runs.flatMap(runBlocks) : [] },
    ].filter(({ blocks }) => blocks.length > 0),
    mostPages: details ? undefined : MOST_PAGES,
  };
}

function beforeAfterBlocks(runs: Run[]): Block[] {
  const proof = beforeAfter(runs);
  const details = [...proof.details, ...beforeAfterNotes(runs)].map(withoutFlags);
  const stamp = { ...stampOf(proof.kept), text: keptText(proof.kept).toUpperCase() };
  return [
    { kind: 'verdict', headline: proof.headline, details, stamp },
    { kind: 'key-figures', figures: beforeAfterFacts(proof) },
    ...tableBlocks(beforeAfterTable(runs)),
    ...firstWarnings({ options: { onePage: true } }, campaignWarnings(runs)),
  ];
}

function runBlocks(run: Run, index: number): Block[] {
  const items =
    run.error === null
      ? [
          run.headline,
          ...run.checks.map(checkText),
          ...runNotes(run),
          ...run.findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message),
        ]
      : [run.error];
  return [
    { kind: 'subheading', text: `${index + 1}. ${run.input}` },
    { kind: 'paragraph', text: withoutFlags(items.join(' ')) },
  ];
}
