import type { Finding } from '../../../shared/analysis/types/finding.ts';
import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import { REVERSING_DEG } from '../../../shared/azimuth/reverse-gear.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { headingsAt } from '../../../shared/math/series/angle-series.ts';
import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { firstIndexFrom } from '../../../shared/math/series/sampling.ts';
import { SlidingTable } from '../../../shared/math/series/sliding-table.ts';
import { joinRows, type Row, rowAt, sliceRows, type Table, TableBuilder } from '../../../shared/math/series/table.ts';
import { rowsFrom } from '../../../shared/math/series/timed-rows.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn } from '../../../shared/model/track.ts';
import type { LiveAnalysis } from './analyst/drive-so-far.ts';
import { LiveHeading } from './live-heading.ts';

/** How long an epoch waits for the compass sample after it, before it goes on without a heading. */
const LONGEST_WAIT_S = 5;
/** Enough earlier samples to tell the compass's usual interval from a gap. */
const CONTEXT_SAMPLES = 32;

/** Epochs with the heading at their time, which is NaN where the compass gave none. */
export type PairedEpochs = Table<PairedColumn>;
export type PairedColumn = TrackColumn | 'headingDeg';

/** Twice what a frozen heading may jitter. */
const THAWED_DEG = 6;

/** One heading source as it arrives: its true headings, each epoch paired with them, and its figures so far. */
export class LiveSource {
  readonly heading: LiveHeading;
  readonly headings: SlidingTable<'timeS' | 'headingDeg'>;
  /** The latest epoch whose heading is settled. */
  lastPair: Row<PairedColumn> | null = null;
  /** Of the drive so far. Null until there is a pair. */
  analysis: LiveAnalysis | null = null;
  /** What is worth stopping for, and when each was last found. */
  raised: { fault: Finding; foundAtS: number }[] = [];
  private readonly settings: AnalysisSettings;
  private waiting: Track = new TableBuilder(TRACK_COLUMNS).toTable();

  constructor(settings: AnalysisSettings, headingsKept: number) {
    this.settings = settings;
    this.heading = new LiveHeading(settings);
    this.headings = new SlidingTable(['timeS', 'headingDeg'], headingsKept);
  }

  get name(): string {
    return this.heading.source?.name ?? '';
  }

  get faults(): Finding[] {
    return this.raised.map(({ fault }) => fault);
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

  /** Holds each epoch until the compass has passed its time, so that it is paired as it would be offline. */
  takeEpochs(epochs: Track, nowS: number): PairedEpochs {
    const headings = this.headings.view();
    const latencyS = this.heading.model?.latencyS ?? 0;
    const all = epochs.length > 0 ? joinRows(TRACK_COLUMNS, [this.waiting, epochs]) : this.waiting;
    const compassS = Math.max(headings.timeS.at(-1) ?? Number.NEGATIVE_INFINITY, nowS - LONGEST_WAIT_S);
    const ready = sliceRows(all, 0, firstIndexFrom(all.timeS, compassS + latencyS));
    this.waiting = sliceRows(all, ready.length, all.length);
    if (ready.length === 0) return { ...ready, headingDeg: new Float64Array() };
    const start = Math.max(0, firstIndexFrom(headings.timeS, ready.timeS[0] - latencyS) - CONTEXT_SAMPLES);
    const recent = sliceRows(headings, start, headings.length);
    const headingDeg = headingsAt(ready.timeS, recent.timeS, recent.headingDeg, latencyS);
    const paired: PairedEpochs = { ...ready, headingDeg };
    this.lastPair = rowAt(paired, paired.length - 1);
    return paired;
  }

  takeAnalysis(analysis: LiveAnalysis | null): void {
    const found = analysis?.faults ?? [];
    const foundAtS = this.headings.last('timeS');
    const standing = this.raised.filter(
      (raised) => !found.some(({ kind }) => kind === raised.fault.kind) && this.stillStands(raised),
    );
    this.raised = [...standing, ...found.map((fault) => ({ fault, foundAtS }))];
    this.analysis = analysis;
    if (analysis) this.heading.adoptAxes(analysis.heading);
  }

  /** Less the bias. NaN for a vehicle that is reversing, unless that is compared too. */
  shownDeg(differenceDeg: number): number {
    const shownDeg = wrap180Deg(differenceDeg - this.remainingBiasDeg);
    return Math.abs(shownDeg) > REVERSING_DEG && this.leavesOutReversing ? Number.NaN : shownDeg;
  }

  /** The evidence for a fault comes and goes with the road. A moved mount is never undone, and a frozen compass only by turning. */
  private stillStands({ fault, foundAtS }: LiveSource['raised'][number]): boolean {
    if (fault.kind !== 'frozen-compass') return fault.kind === 'mount-moved';
    const { headingDeg } = rowsFrom(this.headings.view(), foundAtS);
    return !headingDeg.some((deg) => Math.abs(wrap180Deg(deg - headingDeg[0])) > THAWED_DEG);
  }

  /** A compass with a fault can point backwards too, and that must be seen. */
  private get leavesOutReversing(): boolean {
    return this.settings.selection.excludeReversing && this.analysis !== null && this.raised.length === 0;
  }
}
