import { analyzeDrive, trackByMethod } from '../../../../shared/analysis/analyze-drive.ts';
import { compareMethods } from '../../../../shared/analysis/compare-methods.ts';
import { uncomparedEpochs } from '../../../../shared/analysis/uncompared-epochs.ts';
import { chooseHeading, headingReader } from '../../../../shared/calibration/heading.ts';
import { measureStationary } from '../../../../shared/calibration/stationary/stationary.ts';
import type { Stationary } from '../../../../shared/calibration/terms/results.ts';
import { CHARTS, type ChartId } from '../../../../shared/charts/chart-table.ts';
import { trackPlane } from '../../../../shared/charts/track-chart.ts';
import type { Analysis } from '../../../../shared/comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../../../../shared/comparison/terms/settings.ts';
import type { Drive } from '../../../../shared/records/drive.ts';
import type { Track } from '../../../../shared/records/track.ts';
import { LatestResult } from '../../../../shared/series/latest-result.ts';
import { UserError } from '../../../../shared/text/user-error.ts';
import type { AnalysisFigures, Findings, Question, Tab } from './examination.ts';

const CHARTS_OF_TAB: Record<Tab, ChartId[]> = {
  summary: ['sigma', 'budget'],
  timeline: ['angles', 'difference', 'speed', 'track'],
  plots: ['difference', 'sigma', 'deviation', 'histogram', 'budget', 'allan'],
  methods: ['methodsBySpeed', 'methods'],
  compare: [],
  data: [],
};

const latestOutcome = new LatestResult<Analysis | UserError>();
const latestMethods = new LatestResult<Analysis[]>();

/** Answers questions about one drive. A change of tab does not repeat the analysis. */
export class Examiner {
  private readonly drive: Drive;

  constructor(drive: Drive) {
    this.drive = drive;
  }

  examine(question: Question): Findings {
    const { drive } = this;
    const { settings, tab, speedUnit } = question;
    const analysis = this.analyze(settings);
    if (analysis instanceof UserError) return this.withoutComparison(question, analysis.message);
    const methods =
      tab === 'methods' ? latestMethods.of(analysis, [], () => compareMethods(drive, analysis)) : undefined;
    const source = { drive, analysis, speedUnit, methods };
    return {
      tab,
      analysis: figuresOf(analysis),
      problem: null,
      charts: Object.fromEntries(CHARTS_OF_TAB[tab].map((id) => [id, CHARTS[id](source)])),
      ...(tab === 'timeline' && { epochs: analysis.series, plane: trackPlane(analysis.series) }),
      methods: methods?.map(figuresOf),
    };
  }

  figures(settings: AnalysisSettings): AnalysisFigures | null {
    const analysis = this.analyze(settings);
    return analysis instanceof UserError ? null : figuresOf(analysis);
  }

  private analyze(settings: AnalysisSettings): Analysis | UserError {
    const { drive } = this;
    return latestOutcome.of(drive, [JSON.stringify(settings)], () => orUserError(() => analyzeDrive(drive, settings)));
  }

  /** A log with one device, or no movement, is still worth looking at. */
  private withoutComparison({ settings, tab, speedUnit }: Question, problem: string): Findings {
    const chosen = orUserError(() => trackByMethod(this.drive, settings.method));
    const track = chosen instanceof UserError ? null : chosen.track;
    const findings: Findings = {
      tab,
      analysis: null,
      problem,
      charts: {},
      stationary: this.stationary(settings, track),
    };
    if (!track || tab !== 'timeline') return findings;
    const series = uncomparedEpochs(track);
    const source = { drive: this.drive, analysis: { series }, speedUnit };
    const charts = { angles: CHARTS.angles(source), speed: CHARTS.speed(source), track: CHARTS.track(source) };
    return { ...findings, charts, epochs: series, plane: trackPlane(series) };
  }

  private stationary(settings: AnalysisSettings, track: Track | null): Stationary | null {
    const { compass, alignment } = this.drive;
    const model = compass && orUserError(() => chooseHeading(compass, settings));
    if (!model || model instanceof UserError || (track && alignment === 'none')) return null;
    const spans = settings.spans.filter(({ mark }) => mark === 'stationary');
    return measureStationary(compass.samples.timeS, headingReader(compass.samples, model), { track, spans });
  }
}

function figuresOf({ series: _, ...figures }: Analysis): AnalysisFigures {
  return figures;
}

function orUserError<Result>(action: () => Result): Result | UserError {
  try {
    return action();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}
