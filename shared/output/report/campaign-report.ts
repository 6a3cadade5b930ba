import { analysedRuns, type Run } from '../../analysis/campaign.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { campaignCharts } from '../charts/campaign-charts.ts';
import { campaignHeadline, campaignTable, repeatabilityFacts } from '../wording/campaign.ts';
import type { ReportOptions } from './document/output-options.ts';
import type { Block, Report } from './document/report.ts';
import { charted, durationText, utcText } from './sections/report-source.ts';
import { stampOf, tableBlocks } from './sections/worded-blocks.ts';

export function buildCampaignReport(
  runs: Run[],
  unit: SpeedUnitName,
  options: Partial<ReportOptions>,
  generator: string,
): Report {
  const analysed = analysedRuns(runs);
  const { title, author = '' } = options;
  const days = analysed
    .filter(({ startUtcS }) => startUtcS >= 0)
    .map(({ startUtcS }) => utcText(startUtcS).slice(0, 10))
    .sort();
  const dates = [...new Set([days[0], days.at(-1)])].join(' to ');
  const passed = runs.some((run) => run.passed === false) ? false : runs.every((run) => run.passed) || null;
  const charts = campaignCharts(runs, SPEED_UNITS[unit]).flatMap((chart) => charted(chart, 180));
  return {
    kicker: 'Test campaign',
    title: title?.trim() || `A campaign of ${runs.length === 1 ? 'one run' : `${runs.length} runs`}`,
    subtitle: [dates, durationText(analysed.reduce((sum, run) => sum + run.durationS, 0))]
      .filter(Boolean)
      .join('  ·  '),
    author,
    letterhead: options,
    generator,
    simulated: analysed.some(({ simulated }) => simulated),
    summary: [
      {
        kind: 'verdict',
        headline: campaignHeadline(runs),
        details: [],
        stamp: analysed.some(({ judged }) => judged) ? stampOf(passed) : null,
      },
      { kind: 'key-figures', figures: repeatabilityFacts(runs) },
      ...tableBlocks(campaignTable(runs)),
    ],
    sections: [
      { title: 'The runs compared', blocks: charts },
      { title: 'Each run', blocks: [...runs.flatMap(runBlocks), { kind: 'signature', author } as const] },
    ].filter(({ blocks }) => blocks.length > 0),
  };
}

function runBlocks(run: Run, index: number): Block[] {
  const items =
    run.error === null
      ? [
          run.headline,
          run.passedReason ?? '',
          ...run.findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message),
        ]
      : [run.error];
  return [
    { kind: 'subheading', text: `${index + 1}. ${run.input}` },
    { kind: 'paragraph', text: withoutFlags(items.filter(Boolean).join(' ')) },
  ];
}
