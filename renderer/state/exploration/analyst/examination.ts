import type { Stationary } from '../../../../shared/calibration/terms/results.ts';
import type { SpeedUnit } from '../../../../shared/charts/chart-source.ts';
import type { ChartId } from '../../../../shared/charts/chart-table.ts';
import type { ChartDefinition } from '../../../../shared/charts/plotting/chart-definition.ts';
import type { TrackPlane } from '../../../../shared/charts/track-chart.ts';
import type { Analysis, ComparisonTable } from '../../../../shared/comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../../../../shared/comparison/terms/settings.ts';
import type { RecordingResult } from '../../../../shared/contract/catalogue.ts';
import type { Drive } from '../../../../shared/records/drive.ts';
import { METHODS, type Method } from '../../../../shared/records/track.ts';

export const TABS = {
  summary: 'Summary',
  timeline: 'Timeline',
  plots: 'Plots',
  methods: 'Methods',
  compare: 'Compare',
  data: 'Data',
} as const;
export type Tab = keyof typeof TABS;

export interface Question {
  settings: AnalysisSettings;
  tab: Tab;
  speedUnit: SpeedUnit;
}

/** An analysis without its row for each epoch. */
export type AnalysisFigures = Omit<Analysis, 'series'>;

/** The figures, and only as much bulk as one tab shows. */
export interface Findings {
  tab: Tab;
  analysis: AnalysisFigures | null;
  /** Why there is no analysis. */
  problem: string | null;
  charts: Partial<Record<ChartId, ChartDefinition | null>>;
  /** The compass at rest, for a drive that allows no comparison. */
  stationary?: Stationary | null;
  epochs?: ComparisonTable;
  plane?: TrackPlane | null;
  methods?: AnalysisFigures[];
}

/** What the window keeps of a drive once the worker has its columns. */
export interface DriveFacts extends Omit<Drive, 'tracks' | 'compass'> {
  compass: string | null;
  compassSamples: number;
  methods: Method[];
  /** Of the first epoch. */
  startS: number;
}

export function driveFacts({ tracks, compass, ...facts }: Drive): DriveFacts {
  const found = Object.values(tracks);
  return {
    ...facts,
    compass: compass?.source.name ?? null,
    compassSamples: compass?.samples.length ?? 0,
    methods: METHODS.filter((method) =>
      method === 'best' || method === 'filter'
        ? found.length > 0
        : method in tracks || (method === 'position' && !facts.unavailable.position),
    ),
    startS: Math.min(...found.map(({ timeS }) => timeS[0])),
  };
}

export function resultOf({ analysis }: Findings): RecordingResult | null {
  if (!analysis) return null;
  const known = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const { pairs, biasDeg, rmsDeg, verdict } = analysis;
  return { pairs, biasDeg: known(biasDeg), rmsDeg: known(rmsDeg), verdict: verdict.headline };
}

/** Where an analysis's bands meet, to give another the same ones. */
export function bandEdgesOf({ bands }: AnalysisFigures): number[] {
  return bands.slice(1).map(({ minMps }) => minMps);
}
