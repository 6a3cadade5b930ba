import { NormalSums } from '../math/least-squares.ts';
import { DEG_PER_RAD } from '../math/series/angles.ts';
import { longestStepS } from '../math/series/sampling.ts';
import type { TrackRow } from '../model/track.ts';

/** The fit reaches this far each way, and at least to the next row. At high rates that keeps noise out of the jerk. */
const REACH_S = 0.5;
/** Rows kept beyond the reach, from which to judge the usual interval. */
const HISTORY_ROWS = 8;

export interface Kinematics {
  /** East, north and up. */
  accelerationMps2: number[];
  jerkMps3: number[];
  /** Of the azimuth, positive clockwise. NaN at a standstill. */
  turnRateDegps: number;
}

/** Differentiates a velocity series by a parabola around each row. Rows at an end or beside a gap get NaN. */
export class KinematicsWindow {
  private readonly emit: (row: TrackRow, kinematics: Kinematics) => void;
  private readonly rows: TrackRow[] = [];
  private next = 0;

  constructor(emit: (row: TrackRow, kinematics: Kinematics) => void) {
    this.emit = emit;
  }

  /** Keeps the row, and emits those that now have enough rows after them. */
  push(row: TrackRow): void {
    this.rows.push(row);
    while (row.timeS - this.rows[this.next].timeS > REACH_S) this.emitNext();
    while (this.next > HISTORY_ROWS && this.rows[this.next].timeS - this.rows[0].timeS > REACH_S) {
      this.rows.shift();
      this.next--;
    }
  }

  finish(): void {
    while (this.next < this.rows.length) this.emitNext();
  }

  private emitNext(): void {
    const index = this.next++;
    const middle = this.rows[index];
    const limitS = longestStepS(this.rows.map((row) => row.timeS));
    const near = this.rows.filter(
      (row, i) =>
        !Number.isNaN(row.veMps) &&
        Math.abs(row.timeS - middle.timeS) <= (Math.abs(i - index) === 1 ? limitS : REACH_S),
    );
    const place = near.indexOf(middle);
    this.emit(middle, differentiate(place > 0 && place < near.length - 1 ? near : [], middle));
  }
}

/** NaN without rows. */
function differentiate(rows: TrackRow[], middle: TrackRow): Kinematics {
  const sums = new NormalSums(6);
  for (const { timeS, veMps, vnMps, vuMps } of rows) {
    const sinceS = timeS - middle.timeS;
    sums.add([1, sinceS, (sinceS * sinceS) / 2, veMps, vnMps, vuMps]);
  }
  const parabolas = [3, 4, 5].map((velocity) => sums.solve([0, 1, 2], velocity));
  const [eastMps2, northMps2, upMps2] = parabolas.map(([, slope]) => slope);
  const turnRadps = (middle.vnMps * eastMps2 - middle.veMps * northMps2) / middle.speedMps ** 2;
  return {
    accelerationMps2: [eastMps2, northMps2, upMps2],
    jerkMps3: parabolas.map(([, , bend]) => bend),
    turnRateDegps: Number.isNaN(middle.azimuthDeg) ? Number.NaN : turnRadps * DEG_PER_RAD,
  };
}
