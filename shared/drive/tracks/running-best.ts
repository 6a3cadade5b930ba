import { SURELY_MOVING_MPS } from '../../azimuth/azimuth.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import type { TrackRow } from '../../model/track.ts';
import { prefersRaw, rankedVarianceM2ps2, rawReachS } from './best-source.ts';

/** `best` stands for the raw solutions. */
export type Source = 'best' | 'receiver' | 'position';

/** Positions are differenced only when the receiver has given no velocity for this long. */
const LAPSE_S = 5;
/** Rows of two sources that are closer than this share of an interval are of one epoch. */
const SAME_EPOCH_INTERVALS = 0.25;
const RECENT_ROWS = 8;

class Latest {
  timeS = Number.NaN;
  varianceM2ps2 = Number.NaN;
  intervalS = Number.NaN;
  private readonly timesS: number[] = [];

  note(timeS: number, varianceM2ps2: number): void {
    this.timeS = timeS;
    this.varianceM2ps2 = varianceM2ps2;
    if (this.timesS.push(timeS) > RECENT_ROWS) this.timesS.shift();
    this.intervalS = usualIntervalS(this.timesS);
  }
}

/** Chooses among the sources as their rows arrive. It holds no row back, so it judges a rival by its latest row. */
export class RunningBest {
  /** Of the latest row chosen. */
  source: Source | null = null;
  private readonly emit: (row: TrackRow) => void;
  private readonly raw = new Latest();
  private readonly own = new Latest();
  private receiverVelocityS = Number.NaN;
  private chosenS = Number.NEGATIVE_INFINITY;
  /** The receiver's latest row, if it gave way to a raw one that may yet turn out poor. */
  private spare: [Source, TrackRow] | undefined;

  constructor(emit: (row: TrackRow) => void) {
    this.emit = emit;
  }

  offer(source: Source, row: TrackRow): void {
    const { raw, own } = this;
    if (source === 'best') {
      raw.note(row.timeS, rankedVarianceM2ps2(row));
      const rivalled = row.timeS - own.timeS <= rawReachS(0, own.intervalS);
      if (!rivalled || prefersRaw(raw.varianceM2ps2, own.varianceM2ps2)) this.choose(source, row);
      else if (this.spare) this.choose(...this.spare);
      return;
    }
    const lapsed = !(row.timeS - this.receiverVelocityS < LAPSE_S);
    if (source === 'position' && !lapsed) return;
    if (Number.isNaN(row.veMps) && !(row.speedMps < SURELY_MOVING_MPS)) {
      if (source === this.source && (source === 'position' || !lapsed)) this.choose(source, row);
      return;
    }
    if (source === 'receiver') this.receiverVelocityS = row.timeS;
    own.note(row.timeS, rankedVarianceM2ps2(row));
    const rivalled = row.timeS - raw.timeS <= rawReachS(raw.intervalS, own.intervalS);
    this.spare = rivalled && prefersRaw(raw.varianceM2ps2, own.varianceM2ps2) ? [source, row] : undefined;
    if (!this.spare) this.choose(source, row);
  }

  private choose(source: Source, row: TrackRow): void {
    const leastStepS = source === this.source ? 0 : SAME_EPOCH_INTERVALS * this.own.intervalS || 0;
    if (row.timeS - this.chosenS <= leastStepS) return;
    this.chosenS = row.timeS;
    this.source = source;
    this.emit(row);
  }
}
