import { chooseHeading, headingReader } from '../../../shared/calibration/heading.ts';
import type { Stationary } from '../../../shared/calibration/results.ts';
import { measureStationary } from '../../../shared/calibration/stationary.ts';
import type { Analysis } from '../../../shared/comparison/analysis.ts';
import { analyzeDrive, trackByMethod } from '../../../shared/comparison/analyze-drive.ts';
import type { AnalysisSettings } from '../../../shared/comparison/settings.ts';
import type { Drive, Track } from '../../../shared/drive/drive.ts';
import { CHARTS, type ChartId } from '../../../shared/report/charts/charts.ts';
import { trackPlane } from '../../../shared/report/charts/track-chart.ts';
import { compareMethods } from '../../../shared/report/compare-methods.ts';
import { uncomparedEpochs } from '../../../shared/report/uncompared-epochs.ts';
import { UserError } from '../../../shared/user-error.ts';
import { type AnalysisFigures, bandEdgesOf, type Findings, type Question, type Tab } from './findings.ts';

const CHARTS_OF_TAB: Record<Tab, ChartId[]> = {
  summary: ['sigma', 'budget'],
  timeline: ['angles', 'difference', 'speed', 'track'],
  plots: ['difference', 'sigma', 'deviation', 'histogram', 'budget', 'allan'],
  methods: ['methodsBySpeed', 'methods'],
  compare: [],
  data: [],
};

/** Answers questions about one drive. A change of tab does not repeat the analysis. */
export class Examiner {
  private readonly drive: Drive;
  private latest: { settingsJson: string; outcome: Analysis | UserError; methods?: Analysis[] } | null = null;

  constructor(drive: Drive) {
    this.drive = drive;
  }

  examine(question: Question): Findings {
    const { drive } = this;
    const { settings, tab, speedUnit } = question;
    const settingsJson = JSON.stringify(settings);
    if (this.latest?.settingsJson !== settingsJson) {
      this.latest = { settingsJson, outcome: orUserError(() => analyzeDrive(drive, settings)) };
    }
    const analysis = this.latest.outcome;
    if (analysis instanceof UserError) return this.withoutComparison(question, analysis.message);
    if (tab === 'methods') {
      this.latest.methods ??= compareMethods(drive, {
        ...analysis,
        settings: { ...settings, bandEdgesMps: bandEdgesOf(analysis) },
      });
    }
    const source = { drive, analysis, speedUnit, methods: this.latest.methods };
    return {
      tab,
      analysis: figuresOf(analysis),
      problem: null,
      charts: Object.fromEntries(CHARTS_OF_TAB[tab].map((id) => [id, CHARTS[id](source)])),
      ...(tab === 'timeline' && { epochs: analysis.series, plane: trackPlane(analysis.series) }),
      methods: this.latest.methods?.map(figuresOf),
    };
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
