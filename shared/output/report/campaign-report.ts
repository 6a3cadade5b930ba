import { type AnalysedRun, analysedRuns, type Run } from '../../analysis/campaign.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { campaignAnswer } from '../acceptance/campaign-answer.ts';
import { campaignCharts } from '../charts/campaign-charts.ts';
import { campaignWarnings, runNotes } from '../wording/campaign.ts';
import { counted } from '../wording/numbers.ts';
import { checkText } from '../wording/receiver.ts';
import { joined, sentences } from '../wording/sentences.ts';
import {
  bullets,
  charted,
  type Parts,
  paragraph,
  section,
  signedReport,
  stampOf,
  tableBlocks,
  titled,
} from './document/blocks.ts';
import type { ReportOptions } from './document/output-options.ts';
import type { Report } from './document/report.ts';
import { abridged, durationText, utcText } from './sections/report-source.ts';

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
  const { title, details } = options;
  const days = analysed
    .filter(({ startUtcS }) => startUtcS >= 0)
    .map(({ startUtcS }) => utcText(startUtcS).slice(0, 10))
    .sort();
  const dates = [...new Set([days[0], days.at(-1)])].join(' to ');
  const { headline, notes, facts, table, passed, result } = campaignAnswer(runs, beforeAfter);
  const few = runs.length <= MOST_RUNS_SHOWN;
  const [noted, later] = beforeAfter ? [notes, []] : [notes.slice(0, MOST_NOTES_SHOWN), notes.slice(MOST_NOTES_SHOWN)];
  const more = later.length > 0 ? [`See “Reasons and cuts” for ${later.length} more.`] : [];
  const warnings = abridged(options, campaignWarnings(runs), [MOST_LISTED, 'warning'], bullets);
  const charts = campaignCharts(runs, SPEED_UNITS[speedUnit], { beforeAfter }).map((chart) => charted(chart, 160));
  const sections = [
    section('The runs', !few && tableBlocks(table, false)),
    section('Reasons and cuts', abridged(options, later, [MOST_LISTED, 'remark'], bullets)),
    section('The runs compared', (details || few) && charts),
    section('Warnings', warnings),
    section('Each run', details && runs.map(runBlocks)),
  ];
  const stamp = result === null ? null : { ...stampOf(passed), text: result.toUpperCase() };
  const front = {
    kicker: beforeAfter ? 'Before and after' : 'Test campaign',
    title: title?.trim() || (beforeAfter ? 'Proof of a correction' : `A campaign of ${counted(runs.length, 'run')}`),
    subtitle: joined('  ·  ', dates, durationText(analysed.reduce((sum, run) => sum + run.durationS, 0))),
    generator,
    simulated: analysed.some(({ simulated }) => simulated),
  };
  const summary: Parts = [
    { kind: 'verdict', headline, details: [...noted, ...more].map(withoutFlags), stamp },
    facts.length > 0 && { kind: 'key-figures', figures: facts },
    few && tableBlocks(table),
    beforeAfter && [warnings, charts],
  ];
  return signedReport(front, options, summary, beforeAfter ? [] : sections);
}

function runBlocks(run: Run, index: number): Parts {
  return titled(`${index + 1}. ${run.input}`, paragraph(withoutFlags(run.error === null ? runText(run) : run.error)));
}

function runText(run: AnalysedRun): string {
  const grave = run.findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message);
  return sentences(run.headline, ...run.checks.map(checkText), ...runNotes(run), ...grave);
}
