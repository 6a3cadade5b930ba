import { horizontalOffsetM } from '../gnss/geodesy.ts';
import { longestStepS } from '../math/series/sampling.ts';
import { TableBuilder } from '../math/series/table.ts';
import { ROW_METHODS, TRACK_COLUMNS, type Track, type TrackRow, trackRow } from '../model/track.ts';
import { blankTrackRow, deriveAzimuth } from './azimuth.ts';

interface Step {
  durationS: number;
  veMps: number;
  vnMps: number;
  vuMps: number;
}

const POSITION = ROW_METHODS.indexOf('position');
/** How many epochs the usual interval and the scatter are taken over. */
const MEMORY_EPOCHS = 20;
/** For independent steps, the second difference has 6 times a step's variance and the mean of two has half. */
const SCATTER_PER_VARIANCE = 12;

/**
 * The paper's baseline: velocity from the positions one epoch before and after, never across a gap.
 * A receiver's position errors are far too correlated to give its sigma, so that comes from the recent scatter.
 */
export class PositionDifferencer {
  private middle: TrackRow | undefined;
  private before: Step | undefined;
  private earlier: Step | undefined;
  private readonly recentTimesS: number[] = [];
  private longestStepS = Number.POSITIVE_INFINITY;
  private count = 0;
  private varianceM2ps2 = Number.NaN;
  private scatterCount = 0;

  /** Times must rise. Returns the row of the position before this one. */
  push(position: TrackRow): TrackRow | undefined {
    const { middle, before } = this;
    this.noteTime(position.timeS);
    const after = middle && this.stepBetween(middle, position);
    if (this.earlier && before && after) this.noteScatter(this.earlier, before, after);
    this.middle = position;
    this.earlier = before;
    this.before = after;
    return middle && this.rowAt(middle, before, after);
  }

  /** The row of the last position, which has no velocity. */
  finish(): TrackRow | undefined {
    return this.middle && this.rowAt(this.middle, undefined, undefined);
  }

  private noteTime(timeS: number): void {
    if (this.recentTimesS.push(timeS) > MEMORY_EPOCHS) this.recentTimesS.shift();
    const due = ++this.count < MEMORY_EPOCHS || this.count % MEMORY_EPOCHS === 0;
    if (due && this.count > 1) this.longestStepS = longestStepS(this.recentTimesS);
  }

  private stepBetween(from: TrackRow, to: TrackRow): Step | undefined {
    const durationS = to.timeS - from.timeS;
    if (durationS > this.longestStepS) return undefined;
    const { eastM, northM } = horizontalOffsetM(from, to);
    const vuMps = (to.heightM - from.heightM) / durationS;
    return { durationS, veMps: eastM / durationS, vnMps: northM / durationS, vuMps };
  }

  private noteScatter(a: Step, b: Step, c: Step): void {
    const scatter = ((a.veMps - 2 * b.veMps + c.veMps) ** 2 + (a.vnMps - 2 * b.vnMps + c.vnMps) ** 2) / 2;
    const weight = 1 / Math.min(++this.scatterCount, MEMORY_EPOCHS);
    this.varianceM2ps2 = (this.varianceM2ps2 || 0) * (1 - weight) + (weight * scatter) / SCATTER_PER_VARIANCE;
  }

  private rowAt(position: TrackRow, before: Step | undefined, after: Step | undefined): TrackRow {
    const { timeS, latDeg, lonDeg, heightM, sigmaPositionM, quality, satellites } = position;
    const row = { ...blankTrackRow(), timeS, latDeg, lonDeg, heightM, sigmaPositionM, quality, satellites };
    row.method = POSITION;
    if (!before || !after || before.durationS > this.longestStepS) return row;
    // The shorter step is nearer to the middle epoch, and weighs more.
    const share = before.durationS / (before.durationS + after.durationS);
    row.veMps = before.veMps + share * (after.veMps - before.veMps);
    row.vnMps = before.vnMps + share * (after.vnMps - before.vnMps);
    row.vuMps = before.vuMps + share * (after.vuMps - before.vuMps);
    row.varianceEastM2ps2 = row.varianceNorthM2ps2 = this.varianceM2ps2;
    row.covarianceEastNorthM2ps2 = 0 * this.varianceM2ps2;
    return deriveAzimuth(row);
  }
}

export function differencePositions(track: Track): Track {
  const differencer = new PositionDifferencer();
  const rows = new TableBuilder(TRACK_COLUMNS);
  for (let i = 0; i < track.length; i++) {
    if (Number.isNaN(track.latDeg[i])) continue;
    const row = differencer.push(trackRow(track, i));
    if (row) rows.push(row);
  }
  const last = differencer.finish();
  if (last) rows.push(last);
  return rows.toTable();
}
