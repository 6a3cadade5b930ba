import type { Finding } from '../../../shared/analysis/types/finding.ts';
import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import { REVERSING_DEG } from '../../../shared/azimuth/reverse-gear.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { SlidingTable } from '../../../shared/math/series/sliding-table.ts';
import { type Row, rowAt, type Table } from '../../../shared/math/series/table.ts';
import type { Track } from '../../../shared/model/track.ts';
import type { LiveAnalysis } from './analyst/drive-so-far.ts';
import { LiveHeading } from './live-heading.ts';
import { LivePairing, type PairedColumn, type PairedEpochs } from './live-pairing.ts';

/** One heading source as it arrives: its true headings, each epoch paired with them, and its figures so far. */
export class LiveSource {
  readonly heading: LiveHeading;
  readonly headings: SlidingTable<'timeS' | 'headingDeg'>;
  /** The latest epoch whose heading is settled. */
  lastPair: Row<PairedColumn> | null = null;
  /** Of the drive so far. Null until there is a pair. */
  analysis: LiveAnalysis | null = null;
  /** What is worth stopping for. A moved mount stays until the figures start afresh, since it cannot be undone. */
  faults: Finding[] = [];
  private readonly settings: AnalysisSettings;
  private readonly pairing = new LivePairing();

  constructor(settings: AnalysisSettings, headingsKept: number) {
    this.settings = settings;
    this.heading = new LiveHeading(settings);
    this.headings = new SlidingTable(['timeS', 'headingDeg'], headingsKept);
  }

  get name(): string {
    return this.heading.source?.name ?? '';
  }

  /** What must still come off a difference. A profile's bias is already in the heading. */
  get remainingBiasDeg(): number {
    return this.heading.biasDeg === null ? (this.analysis?.biasDeg ?? 0) : 0;
  }

  /** Gives the new true headings. */
  takeSamples(update: LiveUpdate, measured: Track, nowS: number): Table<'timeS' | 'headingDeg'> {
    const { length, timeS } = update.compassSamples;
    const headings = { length, timeS, headingDeg: this.heading.take(update, measured, nowS) };
    this.headings.append(headings);
    return headings;
  }

  /** Gives the epochs whose heading is now settled. */
  takeEpochs(epochs: Track, nowS: number): PairedEpochs {
    const paired = this.pairing.take(epochs, this.headings.view(), this.heading.model?.latencyS ?? 0, nowS);
    if (paired.length > 0) this.lastPair = rowAt(paired, paired.length - 1);
    return paired;
  }

  takeAnalysis(analysis: LiveAnalysis | null): void {
    const found = analysis?.faults ?? [];
    const isMove = ({ kind }: Finding): boolean => kind === 'mount-moved';
    this.faults = analysis && !found.some(isMove) ? [...found, ...this.faults.filter(isMove)] : found;
    this.analysis = analysis;
    if (analysis) this.heading.adoptAxes(analysis.heading);
  }

  /** Less the bias. NaN for a vehicle that is reversing, unless that is compared too. */
  shownDeg(differenceDeg: number): number {
    const shownDeg = wrap180Deg(differenceDeg - this.remainingBiasDeg);
    return Math.abs(shownDeg) > REVERSING_DEG && this.leavesOutReversing ? Number.NaN : shownDeg;
  }

  /** A compass with a fault can point backwards too, and that must be seen. */
  private get leavesOutReversing(): boolean {
    return this.settings.selection.excludeReversing && this.analysis !== null && this.faults.length === 0;
  }
}
