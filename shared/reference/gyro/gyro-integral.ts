import { dot, plus, times, type Vector3 } from '../../math/rotations.ts';
import type { InertialTable } from '../../model/inertial.ts';
import type { InertialSource } from '../../model/sink.ts';
import { History } from './history.ts';
import { RunningMean } from './running-mean.ts';
import { Vertical } from './vertical.ts';

/**
 * The columns of the history, each a running sum in the gyro's own unit, which may not be known yet: the angles about
 * x, y, z and the vertical; the variance that noise adds to an angle; the squares of each second's turning; the sixth
 * powers of each second's tilting; and, in deg², the variance of what was turned while samples were missing.
 */
export const SUM = { x: 0, y: 1, z: 2, vertical: 3, noise: 4, turning: 5, tilting: 6, missed: 7 } as const;

const FINEST_STEP_S = 0.05;
/** The vertical and the sums of powers move on this often. */
const TICK_S = 0.9;
const NOISE_MEMORY_S = 10;
/** Beyond about 15° it is a new mounting, whose bias is found afresh. */
const SAME_VERTICAL_COSINE = 0.965;
/** A step of this many usual intervals has lost samples. */
const LOST_INTERVALS = 2.5;
/** The second difference of white noise has six times its variance. */
const SECOND_DIFFERENCE_GAIN = 6;
const MEMORY_SECONDS = 300;

/** How far a car may have turned unseen: it needs a moment to steer, and then turns at a steady rate. */
export function unseenTurnDeg(unseenS: number): number {
  return Math.min(2 * unseenS ** 2, 10 * unseenS);
}

/** Integrates a gyro's rates about its own axes and about the vertical. */
export class GyroIntegral {
  readonly source: InertialSource;
  readonly history = new History(Object.keys(SUM).length, FINEST_STEP_S);
  /** The latest rates, in the order of the first four sums. */
  readonly rates = new Float64Array(4);
  private readonly vertical: Vertical;
  private readonly sums = new Float64Array(Object.keys(SUM).length);
  private readonly intervalS = new RunningMean(50);
  private readonly noise = new RunningMean(NOISE_MEMORY_S);
  private readonly steady = new SteadyRates();
  private readonly earlierRates = new Float64Array(4).fill(Number.NaN);
  private force = { sum: [0, 0, 0], count: 0 };
  private tick = { timeS: Number.NaN, angles: [0, 0, 0] };
  /** What the biases of the level axes would add to the vertical rate as the vertical is refined. */
  private strayRate = 0;
  private firstDown = [0, 0, 0];

  constructor(source: InertialSource) {
    this.source = source;
    this.vertical = new Vertical(source.axes);
  }

  get hasVertical(): boolean {
    return this.vertical.down.some((part) => part !== 0);
  }

  push(samples: InertialTable, row: number): void {
    const { accelerationX, accelerationY, accelerationZ, rateX, rateY, rateZ } = samples;
    const force = [accelerationX[row], accelerationY[row], accelerationZ[row]];
    if (force.every(Number.isFinite)) this.force = { sum: plus(this.force.sum, force), count: this.force.count + 1 };
    const timeS = samples.timeS[row];
    const hasRate = Number.isFinite(rateX[row]) || Number.isFinite(rateY[row]) || Number.isFinite(rateZ[row]);
    if (!hasRate || !Number.isFinite(timeS) || timeS < this.history.latestS) return;
    if (Number.isNaN(this.tick.timeS)) this.endTick(timeS);
    this.integrate(timeS - this.history.latestS || 0, rateX[row] || 0, rateY[row] || 0, rateZ[row] || 0);
    if (timeS - this.tick.timeS >= TICK_S) this.endTick(timeS);
    this.history.push(timeS, this.sums);
  }

  private integrate(stepS: number, x: number, y: number, z: number): void {
    const { sums, rates, earlierRates, intervalS } = this;
    const { down } = this.vertical;
    const next = [x, y, z, x * down[0] + y * down[1] + z * down[2] - this.strayRate];
    const bend = (i: number): number => (next[i] - 2 * rates[i] + earlierRates[i]) ** 2;
    const square = this.hasVertical ? bend(SUM.vertical) : (bend(SUM.x) + bend(SUM.y) + bend(SUM.z)) / 3;
    if (square >= 0) this.noise.addSquare(square / SECOND_DIFFERENCE_GAIN, intervalS.value);
    const lostS = intervalS.value > 0 && stepS > LOST_INTERVALS * intervalS.value ? stepS : 0;
    if (stepS > 0) intervalS.add(lostS ? LOST_INTERVALS * intervalS.value : stepS);
    sums[SUM.missed] += unseenTurnDeg(lostS) ** 2;
    sums[SUM.noise] += this.noise.value * intervalS.value * stepS;
    for (let i = 0; i < next.length; i++) sums[i] += ((rates[i] + next[i]) / 2) * stepS;
    if (stepS > 0) earlierRates.set(rates);
    rates.set(next);
  }

  private endTick(timeS: number): void {
    const { sums, force, vertical, steady } = this;
    const stepS = timeS - this.tick.timeS;
    if (stepS > 0) {
      const rates = times(plus(sums, this.tick.angles, -1), 1 / stepS);
      steady.push(rates);
      const motion = plus(rates, steady.rates, -1);
      sums[SUM.turning] += dot(motion, motion) * stepS;
      sums[SUM.tilting] += (dot(motion, motion) - dot(motion, vertical.down) ** 2) ** 3 * stepS;
    }
    this.tick = { timeS, angles: [...sums.subarray(0, 3)] };
    if (force.count === 0) return;
    vertical.push(times(force.sum, 1 / force.count), Math.min(stepS || 0.1, 2 * TICK_S));
    this.force = { sum: [0, 0, 0], count: 0 };
    if (dot(vertical.down, this.firstDown) < SAME_VERTICAL_COSINE) this.firstDown = vertical.down;
    this.strayRate = dot(plus(vertical.down, this.firstDown, -1), steady.rates);
  }
}

/** A rough bias of each axis, in any unit: the mean rate, with each second weighed by how steady it was. */
class SteadyRates {
  rates = [0, 0, 0];
  private previous = { rates: [0, 0, 0], jump: Number.POSITIVE_INFINITY };
  private weight = 0;

  /** Takes the mean rates of about a second. */
  push(rates: Vector3): void {
    const change = plus(rates, this.previous.rates, -1);
    const weight = 1 / (dot(change, change) + this.previous.jump + Number.EPSILON);
    this.weight = this.weight * (1 - 1 / MEMORY_SECONDS) + weight;
    if (weight > 0) this.rates = plus(this.rates, plus(rates, this.rates, -1), weight / this.weight);
    this.previous = { rates, jump: dot(change, change) };
  }
}
