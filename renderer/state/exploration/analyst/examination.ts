import { forbidsCalibration } from '../../../../shared/analysis/diagnosis/ranking.ts';
import type { Acceptance } from '../../../../shared/analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../../../shared/analysis/receiver/compare-with-reference.ts';
import type { Analysis, ComparisonTable, SourceResult } from '../../../../shared/analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import type { CardRow } from '../../../../shared/compass/profile/deviation.ts';
import type { Stationary } from '../../../../shared/compass/profile/results.ts';
import type { RecordingResult } from '../../../../shared/contract/catalogue.ts';
import { lacksSmoothTrack } from '../../../../shared/drive/tracks/choose-track.ts';
import type { Drive, Marker } from '../../../../shared/model/drive.ts';
import { METHODS, type Method } from '../../../../shared/model/track.ts';
import { doubtTexts } from '../../../../shared/output/acceptance/assess-drive.ts';
import { startOf } from '../../../../shared/output/answer/analyze-drive.ts';
import { referenceNames } from '../../../../shared/output/answer/reference-heading.ts';
import { channelsOf } from '../../../../shared/output/charts/channels.ts';
import type { ChartDefinition } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { receiverVerdict } from '../../../../shared/output/wording/receiver.ts';

export const TABS = {
  summary: 'Summary',
  timeline: 'Timeline',
  plots: 'Plots',
  sources: 'Sources',
  reference: 'Reference',
  methods: 'Methods',
  compare: 'Compare',
  data: 'Data',
} as const;
export type Tab = keyof typeof TABS;

export interface Question {
  settings: AnalysisSettings;
  tab: Tab;
  /** The titles of those on the timeline. */
  channels?: string[];
  /** As they are now, which the worker's drive does not know. */
  markers?: Marker[];
  paperPoints?: boolean;
}

/** An analysis without its row for each epoch. */
export type AnalysisFigures = Omit<Analysis, 'series'>;

/** The figures, and only as much bulk as one tab shows. */
export interface Examination {
  tab: Tab;
  analysis: AnalysisFigures | null;
  /** Why there is no analysis, or why a part of this tab is missing. */
  problem: string | null;
  charts: ChartDefinition[];
  /** The result against all limits, of the compass and of the receiver. */
  acceptance?: Acceptance;
  /** For a drive with no compass, and for the tab of the reference. */
  receiver?: ReceiverFigures;
  /** The compass at rest, for a drive that allows no comparison. */
  stationary?: Stationary | null;
  epochs?: ComparisonTable;
  /** Beside `epochs`, below `charts`. */
  channels?: ChartDefinition[];
  methods?: AnalysisFigures[];
  receiverMethods?: ReceiverFigures[];
  sources?: SourceResult<AnalysisFigures>[];
  deviationCard?: CardRow[] | null;
}

/** What the window keeps of a drive once the worker has its columns. */
export interface DriveFacts
  extends Omit<Drive, 'tracks' | 'compass' | 'otherCompasses' | 'inertial' | 'reception' | 'markers'> {
  compass: string | null;
  compassSamples: number;
  trueHeadings: string[];
  methods: Method[];
  lacksSmooth: boolean;
  channels: string[];
  /** Of the first epoch. */
  startS: number;
}

export function driveFacts(drive: Drive): DriveFacts {
  const {
    tracks,
    compass,
    otherCompasses: _,
    inertial: _inertial,
    reception: _reception,
    markers: _markers,
    ...facts
  } = drive;
  const derived: Method[] = Object.keys(tracks).length > 0 ? ['best', 'filter', 'smooth'] : [];
  return {
    ...facts,
    compass: compass?.source.name ?? null,
    compassSamples: compass?.samples.length ?? 0,
    trueHeadings: referenceNames(drive),
    methods: METHODS.filter(
      (method) =>
        derived.includes(method) || method in tracks || (method === 'position' && !facts.unavailable.position),
    ),
    lacksSmooth: lacksSmoothTrack(drive),
    channels: channelsOf(drive).map(({ title }) => title),
    startS: startOf(drive),
  };
}

export function resultOf({ analysis, receiver, acceptance }: Examination): RecordingResult | null {
  if (!acceptance) return null;
  const { checks, passed, passedReason, caveats } = acceptance;
  const result = {
    judged: checks.length > 0,
    passed,
    remarks: [passedReason ?? [], caveats, doubtTexts(analysis)].flat().join(' '),
  };
  if (!analysis) {
    if (!receiver?.reference && !result.judged) return null;
    const verdict = receiver ? receiverVerdict(receiver, acceptance).headline : '';
    return { pairs: receiver?.reference?.overall.epochs ?? 0, biasDeg: null, rmsDeg: null, verdict, ...result };
  }
  const { pairs, biasDeg, rmsDeg, verdict, calibrated } = analysis;
  const meaningless = analysis.findings.some(forbidsCalibration);
  const known = (value: number): number | null => (Number.isFinite(value) && !meaningless ? value : null);
  const calibratedRmsDeg = calibrated?.improves ? known(calibrated.heldOutRmsDeg) : null;
  return {
    pairs,
    biasDeg: known(biasDeg),
    rmsDeg: known(rmsDeg),
    verdict: verdict.headline,
    ...result,
    calibratedRmsDeg,
  };
}

/** Where an analysis's bands meet, to give another the same ones. */
export function bandEdgesOf({ bands }: AnalysisFigures): number[] {
  return bands.slice(1).map(({ minMps }) => minMps);
}
