import { PAPER_SIGMA_VELOCITY_MPS, predictedSigmaDeg } from '../../../shared/azimuth/prediction.ts';
import { ROAD_BAND_EDGES_MPS } from '../../../shared/comparison/installed/bands.ts';
import type { AnalysisSettings } from '../../../shared/comparison/terms/settings.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import type { SkySatellite } from '../../../shared/records/sink.ts';
import type { Track } from '../../../shared/records/track.ts';
import { wrap180Deg } from '../../../shared/series/angles.ts';
import { longestStepS } from '../../../shared/series/sampling.ts';
import type { Table } from '../../../shared/series/table.ts';
import { addPair, type BandSums, emptyBandSums, meanDifferenceDeg } from './band-sums.ts';
import { LiveFilter } from './live-filter.ts';
import { LiveHeading } from './live-heading.ts';
import { LivePairing, type PairedEpochs } from './live-pairing.ts';
import { LiveTrack } from './live-track.ts';
import { SlidingTable } from './sliding-table.ts';
import { emptyTrail, extendTrail, type Trail } from './trail.ts';

/** Half an hour at 25 Hz and at 100 Hz, which is what the main process hands to a reloaded window. */
const EPOCHS_KEPT = 48_000;
const HEADINGS_KEPT = 190_000;
/** Rows from which a source's usual interval is judged. */
const RECENT_ROWS = 16;
/** A read-out outlives its sample by at least this, which allows for the delay on the wire. */
const SHORTEST_LIFE_S = 1.5;

/** What is kept of the epochs from `fromS` to `throughS`, as plain JSON. */
export interface Totals {
  fromS: number;
  throughS: number | null;
  sums: BandSums;
  trail: Trail;
}

export function emptyTotals({ minSpeedMps, bandEdgesMps }: AnalysisSettings, fromS: number): Totals {
  const sums = emptyBandSums(minSpeedMps, bandEdgesMps === 'auto' ? ROAD_BAND_EDGES_MPS : bandEdgesMps);
  return { fromS, throughS: null, sums, trail: emptyTrail() };
}

/** Compares azimuth with heading as they arrive, under one set of settings and in fixed memory. */
export class LiveComparison {
  readonly settings: AnalysisSettings;
  readonly track: LiveTrack;
  readonly heading: LiveHeading;
  readonly filter: LiveFilter | null;
  readonly epochs = new SlidingTable(['timeS', 'azimuthDeg', 'sigmaAzimuthDeg', 'speedMps'] as const, EPOCHS_KEPT);
  readonly headings = new SlidingTable(['timeS', 'headingDeg'] as const, HEADINGS_KEPT);
  /** `remainingBiasDeg` is still in the differences. */
  readonly differences = new SlidingTable(['timeS', 'differenceDeg', 'predictedDeg'] as const, EPOCHS_KEPT);
  totals: Totals;
  nowS = 0;
  sky: SkySatellite[] = [];
  /** As of the latest fix. */
  missedWeekRollovers = 0;
  /** The latest update, less its rows. */
  latest: Omit<LiveUpdate, 'tracks' | 'compassSamples'> | null = null;
  private readonly pairing = new LivePairing();

  constructor(settings: AnalysisSettings, totals: Totals) {
    this.settings = settings;
    this.totals = totals;
    this.track = new LiveTrack(settings.method);
    this.heading = new LiveHeading(settings);
    this.filter = settings.method === 'filter' ? new LiveFilter() : null;
  }

  /** A profile's bias is already in the heading. Without one, the mean so far is removed, as in the paper. */
  get remainingBiasDeg(): number {
    return this.heading.biasDeg === null ? meanDifferenceDeg(this.totals.sums) || 0 : 0;
  }

  get sigmaMagDeg(): number {
    return this.heading.model?.profile?.sigmaMagDeg ?? Number.NaN;
  }

  /** Gives the epochs whose heading is now settled. */
  ingest(update: LiveUpdate, nowS: number): PairedEpochs {
    const measured = this.track.take(update);
    const { tracks: _, compassSamples, ...latest } = update;
    const { length, timeS } = compassSamples;
    const headings = { length, timeS, headingDeg: this.heading.take(update, measured, nowS) };
    const rows = this.filter?.take(measured, headings) ?? measured;
    this.nowS = nowS;
    this.sky = update.sky ?? this.sky;
    this.latest = latest;
    if (update.fix?.quality) this.missedWeekRollovers = update.missedWeekRollovers;
    this.epochs.append(rows);
    this.headings.append(headings);
    const paired = this.pairing.take(rows, this.headings.view(), this.heading.model?.latencyS ?? 0, nowS);
    if (paired.length > 0) this.compare(paired);
    return paired;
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

  private compare(paired: PairedEpochs): void {
    const { length, timeS, speedMps } = paired;
    const differenceDeg = paired.azimuthDeg.map((azimuthDeg, i) =>
      speedMps[i] >= this.settings.minSpeedMps ? wrap180Deg(azimuthDeg - paired.headingDeg[i]) : Number.NaN,
    );
    const predictedDeg = differenceDeg.map((deg, i) =>
      Number.isNaN(deg) ? deg : this.predictedDeg(speedMps[i], paired.sigmaAzimuthDeg[i]),
    );
    this.differences.append({ length, timeS, differenceDeg, predictedDeg });
    this.addToTotals(paired, differenceDeg, predictedDeg);
  }

  private addToTotals(epochs: Track, differenceDeg: Float64Array, predictedDeg: Float64Array): void {
    const { totals } = this;
    const gapS = longestStepS(this.epochs.view(epochs.length + RECENT_ROWS).timeS);
    for (let i = 0; i < epochs.length; i++) {
      const timeS = epochs.timeS[i];
      const stepS = timeS - (totals.throughS ?? Number.NEGATIVE_INFINITY);
      if (timeS < totals.fromS || stepS <= 0) continue;
      if (stepS > gapS) totals.trail.broken = true;
      addPair(totals.sums, epochs.speedMps[i], differenceDeg[i], predictedDeg[i]);
      extendTrail(totals.trail, epochs.latDeg[i], epochs.lonDeg[i], differenceDeg[i]);
      totals.throughS = timeS;
    }
  }
}
