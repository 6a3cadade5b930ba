import { hasReceiverLimit } from '../../../../shared/analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../../../shared/analysis/receiver/compare-with-reference.ts';
import type { Analysis, SourceResult } from '../../../../shared/analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { chooseHeading, headingReader } from '../../../../shared/compass/heading.ts';
import type { Stationary } from '../../../../shared/compass/profile/results.ts';
import { measureStationary } from '../../../../shared/compass/stationary/stationary.ts';
import { trackByMethod } from '../../../../shared/drive/track-by-method.ts';
import { LatestResult } from '../../../../shared/math/series/latest-result.ts';
import { SPEED_UNITS } from '../../../../shared/math/series/speed-units.ts';
import type { Drive } from '../../../../shared/model/drive.ts';
import type { Track } from '../../../../shared/model/track.ts';
import { acceptanceOf, withResult } from '../../../../shared/output/acceptance/assess-drive.ts';
import { analyzeDrive, prepareFlight } from '../../../../shared/output/answer/analyze-drive.ts';
import { compareMethods, compareReceiverMethods } from '../../../../shared/output/answer/compare-methods.ts';
import { compareSources } from '../../../../shared/output/answer/compare-sources.ts';
import { deviationCardOf } from '../../../../shared/output/answer/deviation-card.ts';
import { type ReceiverSummary, summariseReceiver } from '../../../../shared/output/answer/receiver-summary.ts';
import { type Channel, channelChart, channelsOf } from '../../../../shared/output/charts/channels.ts';
import { type ChartSource, type EpochSource, overTime } from '../../../../shared/output/charts/chart-source.ts';
import { CHARTS, type ChartId } from '../../../../shared/output/charts/chart-table.ts';
import type { ChartDefinition } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { receiverMethodsChart, receiverSigmaChart } from '../../../../shared/output/charts/receiver-charts.ts';
import { referenceErrorChart } from '../../../../shared/output/charts/time-charts.ts';
import { orUserError, UserError } from '../../../../shared/text/user-error.ts';
import type { AnalysisFigures, Examination, Question, Tab } from './examination.ts';

const CHARTS_OF_TAB: Partial<Record<Tab, ChartId[]>> = {
  summary: ['field', 'motor', 'sigma', 'budget'],
  timeline: ['angles', 'difference', 'sideslip', 'speed'],
  plots: [
    'field',
    'motor',
    'difference',
    'sigma',
    'deviation',
    'histogram',
    'budget',
    'corrections',
    'sideslip',
    'track',
    'allan',
  ],
  sources: ['sources'],
  methods: ['methodsBySpeed', 'methods'],
};

const latestOutcome = new LatestResult<Analysis | UserError>();
const latestReceiver = new LatestResult<ReceiverSummary | UserError>();
const latestMethods = new LatestResult<Analysis[]>();
const latestSources = new LatestResult<SourceResult[]>();
const latestChannel = new LatestResult<Omit<ChartDefinition, 'x'> | UserError>();

/** Answers questions about one drive. A change of tab does not repeat the analysis. */
export class Examiner {
  reference: Track | null = null;
  private readonly drive: Drive;
  private readonly channels: Channel[];

  private readonly onProgress?: (share: number) => void;

  constructor(drive: Drive, onProgress?: (share: number) => void) {
    this.onProgress = onProgress;
    this.drive = drive;
    this.channels = channelsOf(drive);
  }

  examine(question: Question): Examination {
    return { ...this.ofTab(question), ...this.judge(question.settings) };
  }

  /** The same result on every tab. Nothing for a drive that cannot be compared. */
  private judge(settings: AnalysisSettings): Pick<Examination, 'analysis' | 'acceptance' | 'receiver'> {
    const analysis = this.drive.compass && this.analyze(settings);
    if (analysis instanceof UserError) return { analysis: null };
    const summary = !analysis || hasReceiverLimit(settings) ? this.summarise(settings) : null;
    // A reference of another drive leaves the receiver's limits unjudged, and the compass's answer standing.
    const receiver = summary instanceof UserError && analysis ? summariseReceiver(this.drive, settings) : summary;
    if (receiver instanceof UserError) return { analysis: null };
    const acceptance = acceptanceOf(analysis, receiver);
    return {
      acceptance,
      analysis: analysis && withResult(figuresOf(analysis), acceptance),
      ...(receiver && { receiver: receiverFiguresOf(receiver) }),
    };
  }

  private summarise(settings: AnalysisSettings): ReceiverSummary | UserError {
    const { drive, reference } = this;
    return latestReceiver.of(drive, [JSON.stringify(settings), reference], () =>
      orUserError(() => summariseReceiver(drive, settings, reference)),
    );
  }

  private ofTab(question: Question): Examination {
    const { settings, tab, paperPoints } = question;
    const analysis = this.analyze(settings);
    if (analysis instanceof UserError) return this.withoutComparison(question, analysis.message);
    if (tab === 'reference') return { ...this.ofReceiver(question), analysis: figuresOf(analysis) };
    const methods =
      tab === 'methods' ? latestMethods.of(analysis, [], () => compareMethods(this.drive, analysis)) : undefined;
    const sources =
      tab === 'sources' ? latestSources.of(analysis, [], () => compareSources(this.drive, analysis)) : undefined;
    const source = { ...this.chartSource(question, analysis), methods, sources, paperPoints };
    return {
      tab,
      analysis: figuresOf(analysis),
      problem: null,
      charts: CHARTS_OF_TAB[tab]?.flatMap((id) => CHARTS[id](source) ?? []) ?? [],
      ...(tab === 'timeline' && this.timeline(question, source)),
      ...(tab === 'summary' && { deviationCard: deviationCardOf(analysis) }),
      methods: methods?.map(figuresOf),
      sources: sources?.map((each) => (each.analysis ? { ...each, analysis: figuresOf(each.analysis) } : each)),
    };
  }

  figures(settings: AnalysisSettings): AnalysisFigures | null {
    return this.drive.compass && this.judge(settings).analysis;
  }

  private analyze(settings: AnalysisSettings): Analysis | UserError {
    const { drive } = this;
    prepareFlight(drive, settings, this.onProgress);
    return latestOutcome.of(drive, [JSON.stringify(settings)], () => orUserError(() => analyzeDrive(drive, settings)));
  }

  private chartSource<Result>(
    { settings, markers = [] }: Question,
    analysis: Result,
  ): Omit<ChartSource, 'analysis'> & { analysis: Result } {
    return { drive: { ...this.drive, markers }, analysis, speedUnit: SPEED_UNITS[settings.speedUnit] };
  }

  private timeline({ settings, channels = [] }: Question, source: EpochSource): Partial<Examination> {
    const made = this.channels
      .filter(({ title }) => channels.includes(title))
      .map((channel) =>
        latestChannel.of(channel, [channel.followsSettings ? JSON.stringify(settings) : settings.method], () =>
          orUserError(() => channelChart(channel, settings)),
        ),
      );
    const failure = made.find((chart) => chart instanceof UserError);
    return {
      epochs: source.analysis.series,
      channels: made.flatMap((chart) => (chart instanceof UserError ? [] : { ...chart, ...overTime(source) })),
      ...(failure && { problem: failure.message }),
    };
  }

  /** A log with one device, or no movement, is still worth looking at. */
  private withoutComparison(question: Question, problem: string): Examination {
    const { settings, tab } = question;
    const alone = this.drive.compass === null;
    if (alone || tab === 'reference') return this.ofReceiver(question);
    const chosen = orUserError(() => trackByMethod(this.drive, settings.method));
    const track = chosen instanceof UserError ? null : chosen.track;
    const shown = track && tab === 'timeline' ? this.ofReceiver(question) : { tab, charts: [] };
    return { ...shown, receiver: undefined, analysis: null, problem, stationary: this.stationary(settings, track) };
  }

  private ofReceiver(question: Question): Examination {
    const { drive, reference } = this;
    const { settings, tab } = question;
    const summary = this.summarise(settings);
    if (summary instanceof UserError) return { tab, analysis: null, problem: summary.message, charts: [] };
    const source = { ...this.chartSource(question, summary), headingLabel: 'Reference' };
    const methods =
      tab === 'methods' ? compareReceiverMethods(drive, summary, reference).map(receiverFiguresOf) : undefined;
    const errors = (): ChartDefinition | null => referenceErrorChart(source.drive, summary);
    const overview = (): (ChartDefinition | null)[] => [
      summary.bands.length > 0 ? receiverSigmaChart(summary) : null,
      errors(),
      CHARTS.track(source),
    ];
    const chartsOf: Partial<Record<Tab, () => (ChartDefinition | null)[]>> = {
      summary: overview,
      reference: overview,
      timeline: () => [CHARTS.angles(source), errors(), CHARTS.speed(source)],
      methods: () => (methods && summary.bands.length > 0 ? [receiverMethodsChart(methods)] : []),
    };
    return {
      tab,
      analysis: null,
      problem: null,
      charts: chartsOf[tab]?.().filter((chart) => chart !== null) ?? [],
      receiver: receiverFiguresOf(summary),
      receiverMethods: methods,
      ...(tab === 'timeline' && this.timeline(question, source)),
    };
  }

  private stationary(settings: AnalysisSettings, track: Track | null): Stationary | null {
    const { compass, alignment } = this.drive;
    const model = compass && orUserError(() => chooseHeading(compass, settings));
    if (!model || model instanceof UserError || (track && alignment === 'none')) return null;
    const spans = settings.spans.filter(({ mark }) => mark === 'stationary');
    return measureStationary(compass.samples.timeS, headingReader(compass.samples, model), { track, spans });
  }
}

function figuresOf<Result extends { series: unknown }>({ series: _, ...figures }: Result): Omit<Result, 'series'> {
  return figures;
}

function receiverFiguresOf({ series: _, errors: _errors, ...figures }: ReceiverSummary): ReceiverFigures {
  return figures;
}
