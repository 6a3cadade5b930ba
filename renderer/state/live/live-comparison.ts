import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import { PAPER_SIGMA_VELOCITY_MPS, predictedSigmaDeg } from '../../../shared/azimuth/prediction.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { longestStepS } from '../../../shared/math/series/sampling.ts';
import { SlidingTable } from '../../../shared/math/series/sliding-table.ts';
import { type Table, TableBuilder } from '../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../../shared/model/compass.ts';
import type { SkySatellite } from '../../../shared/model/sink.ts';
import type { Track } from '../../../shared/model/track.ts';
import { OF_ANY_SENSOR } from '../../../shared/output/answer/compare-sources.ts';
import type { LiveAnswer, LiveQuestion } from './analyst/drive-so-far.ts';
import { HeldHeading } from './live-heading.ts';
import { LiveSource, type PairedEpochs } from './live-source.ts';
import { emptyTrail, extendTrail, LiveTrack, type Trail } from './live-track.ts';

/** Half an hour at 25 Hz and at 100 Hz, which is what the main process hands to a reloaded window. */
const EPOCHS_KEPT = 48_000;
const HEADINGS_KEPT = 190_000;
/** The other sources are not charted, and need only enough to be paired. */
const OTHER_HEADINGS_KEPT = 4096;
/** Rows from which a source's usual interval is judged. */
const RECENT_ROWS = 16;
/** A read-out outlives its sample by at least this, which allows for the delay on the wire. */
const SHORTEST_LIFE_S = 1.5;
/** Some receivers list their satellites only every ten seconds. */
const SKY_LIFE_S = 25;
const NO_SAMPLES = new TableBuilder(COMPASS_COLUMNS).toTable();
const EPOCH_COLUMNS = ['timeS', 'azimuthDeg', 'sigmaAzimuthDeg', 'speedMps', 'method', 'latDeg', 'lonDeg'] as const;

/** Where the figures start, and the track from there to `throughS`, as plain JSON. */
export interface Totals {
  fromS: number;
  throughS: number | null;
  trail: Trail;
}

export function emptyTotals(fromS: number): Totals {
  return { fromS, throughS: null, trail: emptyTrail() };
}

/** Compares azimuth with heading as they arrive, under one set of settings and in fixed memory. */
export class LiveComparison {
  readonly settings: AnalysisSettings;
  readonly track: LiveTrack;
  readonly held = new HeldHeading();
  /** The heading source that is charted and calibrated. */
  readonly chosen: LiveSource;
  readonly others = new Map<string, LiveSource>();
  readonly epochs = new SlidingTable(EPOCH_COLUMNS, EPOCHS_KEPT);
  /** Of the chosen source, with the bias still in them: see `LiveSource.shownDeg`. */
  readonly differences = new SlidingTable(['timeS', 'differenceDeg', 'predictedDeg'] as const, EPOCHS_KEPT);
  totals: Totals;
  /** How much of the drive the sources' analyses cover. */
  analysedS = 0;
  analysedFromS = Number.POSITIVE_INFINITY;
  nowS = 0;
  /** As of the latest fix. */
  missedWeekRollovers = 0;
  latest: Pick<LiveUpdate, 'fix' | 'warnings' | 'simulated' | 'missedWeekRollovers'> | null = null;
  private listedSky: { satellites: SkySatellite[]; atS: number } | null = null;

  constructor(settings: AnalysisSettings, totals: Totals) {
    this.settings = settings;
    this.totals = totals;
    this.track = new LiveTrack(settings.method);
    this.chosen = new LiveSource(settings, HEADINGS_KEPT);
  }

  get sources(): LiveSource[] {
    return [this.chosen, ...this.others.values()];
  }

  get sigmaMagDeg(): number {
    return this.chosen.analysis?.sigmaMagDeg ?? this.chosen.heading.model?.profile?.sigmaMagDeg ?? Number.NaN;
  }

  /** Null once the receiver has stopped listing it. */
  get sky(): SkySatellite[] | null {
    return this.listedSky && this.nowS - this.listedSky.atS <= SKY_LIFE_S ? this.listedSky.satellites : null;
  }

  /** Gives the epochs whose heading is now settled. */
  ingest(update: LiveUpdate, nowS: number): PairedEpochs {
    const { measured, shown: rows } = this.track.take(update);
    const { fix, warnings, simulated, missedWeekRollovers } = update;
    const headings = this.chosen.takeSamples(update, measured, nowS);
    this.held.take(measured, headings, update, this.chosen.heading, nowS);
    this.nowS = nowS;
    this.latest = { fix, warnings, simulated, missedWeekRollovers };
    if (update.sky) this.listedSky = { satellites: update.sky, atS: nowS };
    if (fix?.quality) this.missedWeekRollovers = missedWeekRollovers;
    this.epochs.append(rows);
    this.ingestOthers(update, rows);
    const paired = this.chosen.takeEpochs(rows, nowS);
    if (paired.length > 0) this.compare(paired);
    return paired;
  }

  /** What the analyst needs to know beside the rows. */
  question(): Omit<LiveQuestion, 'subject' | 'epochs' | 'compasses' | 'gyros' | 'judgedThroughS'> {
    const { settings, chosen, totals } = this;
    const { utcS, variationDeg } = chosen.heading.place;
    return { settings, method: this.track.method, chosen: chosen.name, utcS, variationDeg, fromS: totals.fromS };
  }

  takeAnswer({ lengthS, fromS, sources }: Omit<LiveAnswer, 'judged'>): void {
    this.analysedFromS = fromS;
    this.analysedS = lengthS;
    for (const source of this.sources) source.takeAnalysis(sources.get(source.name)?.result ?? null);
  }

  /** Forgets the figures, the findings and the track before this time. */
  countFrom(fromS: number): void {
    this.totals = emptyTotals(fromS);
    for (const source of this.sources) source.raised = [];
    this.takeAnswer({ lengthS: 0, fromS, sources: new Map() });
  }

  /** Whether the last row is recent enough to be shown as the present value. */
  isFresh(table: { view(rows: number): Table<'timeS'> }): boolean {
    const { timeS } = table.view(RECENT_ROWS);
    return this.nowS - timeS[timeS.length - 1] <= Math.max(SHORTEST_LIFE_S, longestStepS(timeS));
  }

  /** Equation 9, with the σv that the user typed, else what the track states, else the paper's. */
  predictedDeg(speedMps: number, statedDeg: number): number {
    const { sigmaVelocityMps } = this.settings;
    if (sigmaVelocityMps !== 'auto') return predictedSigmaDeg(sigmaVelocityMps, speedMps);
    return Number.isNaN(statedDeg) ? predictedSigmaDeg(PAPER_SIGMA_VELOCITY_MPS, speedMps) : statedDeg;
  }

  private ingestOthers(update: LiveUpdate, rows: Track): void {
    const arrived = new Map(update.otherCompasses?.map((compass) => [compass.source.name, compass]));
    for (const name of arrived.keys()) {
      if (this.others.has(name)) continue;
      this.others.set(name, new LiveSource({ ...this.settings, ...OF_ANY_SENSOR }, OTHER_HEADINGS_KEPT));
    }
    this.others.delete(update.compassSource?.name ?? '');
    for (const [name, other] of this.others) {
      const { source = null, samples = NO_SAMPLES } = arrived.get(name) ?? {};
      other.takeSamples({ ...update, compassSource: source, compassSamples: samples }, rows, this.nowS);
      other.takeEpochs(rows, this.nowS);
    }
  }

  private compare(paired: PairedEpochs): void {
    const { length, timeS, speedMps } = paired;
    const differenceDeg = paired.azimuthDeg.map((azimuthDeg, i) =>
      speedMps[i] >= this.settings.minSpeedMps ? wrap180Deg(azimuthDeg - paired.headingDeg[i]) : Number.NaN,
    );
    const predictedDeg = differenceDeg.map((deg, i) =>
      Number.isNaN(deg) ? deg : this.predictedDeg(speedMps[i], paired.sigmaAzimuthDeg[i]),
    );
    this.differences.append({ length, timeS, differenceDeg, predictedDeg });
    this.extendTrack(paired, differenceDeg);
  }

  private extendTrack(epochs: Track, differenceDeg: Float64Array): void {
    const { totals } = this;
    const gapS = longestStepS(this.epochs.view(epochs.length + RECENT_ROWS).timeS);
    for (let i = 0; i < epochs.length; i++) {
      const timeS = epochs.timeS[i];
      const stepS = timeS - (totals.throughS ?? Number.NEGATIVE_INFINITY);
      if (timeS < totals.fromS || stepS <= 0) continue;
      if (stepS > gapS) totals.trail.broken = true;
      extendTrail(totals.trail, epochs.latDeg[i], epochs.lonDeg[i], differenceDeg[i]);
      totals.throughS = timeS;
    }
  }
}
