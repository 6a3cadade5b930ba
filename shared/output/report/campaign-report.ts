import { analysedRuns, type Run } from '../../analysis/campaign.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { campaignAnswer } from '../acceptance/campaign-answer.ts';
import { campaignCharts } from '../charts/campaign-charts.ts';
import { campaignWarnings, runNotes } from '../wording/campaign.ts';
import { counted } from '../wording/numbers.ts';
import { checkText } from '../wording/receiver.ts';
import { MOST_PAGES } from './build-report.ts';
import type { ReportOptions } from './document/output-options.ts';
import type { Block, Report } from './document/report.ts';
import { abridged, charted, durationText, utcText } from './sections/report-source.ts';
import { stampOf, tableBlocks } from './sections/worded-blocks.ts';

/** On the first page, above the signature. */
const MOST_RUNS_SHOWN = 15;
const MOST_NOTES_SHOWN = 12;
const MOST_LISTED = 15;

export interface CampaignKind {
  speedUnit: SpeedUnitName;
  /** Of two runs: one before a correction, and one after it. */
  beforeAfter?: boolean;
}

export function buildCampaignReport(
  runs: Run[],
  { speedUnit, beforeAfter }: CampaignKind,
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
  const { headline, notes, facts, table, passed, result } = campaignAnswer(runs, beforeAfter);
  const few = runs.length <= MOST_RUNS_SHOWN;
  const [noted, later] = beforeAfter ? [notes, []] : [notes.slice(0, MOST_NOTES_SHOWN), notes.slice(MOST_NOTES_SHOWN)];
  const more = later.length > 0 ? [`See “Reasons and cuts” for ${later.length} more.`] : [];
  const listed = (texts: string[], noun: string): Block[] => {
    const [items, rest] = abridged({ options }, texts.map(withoutFlags), MOST_LISTED, noun);
    return items.length > 0 ? [{ kind: 'list', items }, ...rest] : [];
  };
  const charts = campaignCharts(runs, SPEED_UNITS[speedUnit], { beforeAfter }).flatMap((chart) => charted(chart, 160));
  const sections = [
    { title: 'The runs', blocks: few ? [] : tableBlocks(table, false) },
    { title: 'Reasons and cuts', blocks: listed(later, 'remark') },
    { title: 'The runs compared', blocks: details || few ? charts : [] },
    { title: 'Warnings', blocks: listed(campaignWarnings(runs), 'warning') },
    { title: 'Each run', blocks: details ? runs.flatMap(runBlocks) : [] },
  ].filter(({ blocks }) => blocks.length > 0);
  const stamp = result === null ? null : { ...stampOf(passed), text: result.toUpperCase() };
  return {
    kicker: beforeAfter ? 'Before and after' : 'Test campaign',
    title: title?.trim() || (beforeAfter ? 'Proof of a correction' : `A campaign of ${counted(runs.length, 'run')}`),
    subtitle: [dates, durationText(analysed.reduce((sum, run) => sum + run.durationS, 0))]
      .filter(Boolean)
      .join('  ·  '),
    author,
    letterhead: options,
    generator,
    simulated: analysed.some(({ simulated }) => simulated),
    summary: [
      { kind: 'verdict', headline, details: [...noted, ...more].map(withoutFlags), stamp },
      ...(facts.length > 0 ? [{ kind: 'key-figures', figures: facts } as const] : []),
      ...(few ? tableBlocks(table) : []),
      ...(beforeAfter ? [...listed(campaignWarnings(runs), 'warning'), ...charts] : []),
      { kind: 'signature', author },
    ],
    sections: beforeAfter ? [] : sections,
    mostPages: details ? undefined : MOST_PAGES,
  };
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
