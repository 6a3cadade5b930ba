import { wrap180Deg } from '../../math/series/angles.ts';
import { clamp } from '../../math/statistics/samples.ts';
import { type Course, showTurn } from './course.ts';
import type { TurnSensor } from './turn-sensor.ts';

export interface Lag {
  /** The course at t matches the sensor at t − lagS: positive when the GNSS is late. */
  lagS: number;
  /** Of the lag at any one turn. */
  sigmaS: number;
}

export const LONGEST_LAG_S = 3;
const STEP_S = 0.1;
const LAGS_S = Array.from({ length: (2 * LONGEST_LAG_S) / STEP_S + 1 }, (_, i) => i * STEP_S - LONGEST_LAG_S);
/** What is expected before any turn. */
const USUAL_LAG_S = 0.7;
/** Steering and the receiver's own filter make the lag vary by this much. */
const JITTER_S = 0.1;
/** Three courses this many epochs apart are compared. */
const STRIDE = 2;
/** A smaller bend says nothing of the lag, and is not worth the search. */
const LEAST_BEND_SIGMAS = 2;
const SLIP_SHARE = 0.1;
/** Neighbouring bends share their errors. */
const INDEPENDENT_SHARE = 0.4;

/**
 * Finds the lag from where turns begin and end. It compares second differences, which know nothing of the
 * sensor's offset or bias, under Cauchy's cost.
 */
export class LagSearch {
  lag: Lag = { lagS: 0, sigmaS: USUAL_LAG_S };
  private readonly sensor: TurnSensor;
  private readonly costs = LAGS_S.map((lagS) => (lagS / USUAL_LAG_S) ** 2);
  private run: { course: Course; anglesDeg?: number[] }[] = [];

  constructor(sensor: TurnSensor) {
    this.sensor = sensor;
  }

  /** The sensor must have got `LONGEST_LAG_S` beyond the course. */
  push(course: Course): void {
    const { sensor } = this;
    const last = this.run.at(-1);
    const { firstS, latestS } = sensor.history;
    const covered = course.timeS - LONGEST_LAG_S >= firstS && course.timeS + LONGEST_LAG_S <= latestS;
    if (!last || !covered || !showTurn(last.course, course)) this.run = [];
    if (this.run.push({ course }) <= 2 * STRIDE) return;
    const three = [this.run[0], this.run[STRIDE], this.run[2 * STRIDE]];
    this.run.shift();
    const [a, b, c] = three.map((each) => each.course);
    const ratio = (c.timeS - b.timeS) / (b.timeS - a.timeS);
    const bendDeg = wrap180Deg(c.azimuthDeg - b.azimuthDeg) - ratio * wrap180Deg(b.azimuthDeg - a.azimuthDeg);
    const noiseDeg2 = a.sigmaDeg ** 2 + 4 * b.sigmaDeg ** 2 + c.sigmaDeg ** 2 + sensor.bendSigmaDeg ** 2;
    if (bendDeg ** 2 < LEAST_BEND_SIGMAS ** 2 * noiseDeg2) return;
    const [atA, atB, atC] = three.map((each) => {
      each.anglesDeg ??= LAGS_S.map((lagS) => sensor.meanAngleDeg(each.course.timeS - lagS, each.course.reachS));
      return each.anglesDeg;
    });
    const varianceDeg2 = noiseDeg2 + (SLIP_SHARE * bendDeg) ** 2;
    for (let i = 0; i < LAGS_S.length; i++) {
      const misfitDeg = bendDeg - (atC[i] - atB[i] - ratio * (atB[i] - atA[i]));
      this.costs[i] += INDEPENDENT_SHARE * 4 * Math.log1p(misfitDeg ** 2 / (4 * varianceDeg2));
    }
    this.lag = this.likeliest();
  }

  /** The costs are twice a negative log-likelihood. A parabola through the least gives its place and width. */
  private likeliest(): Lag {
    const { costs } = this;
    const best = clamp(costs.indexOf(Math.min(...costs)), 1, costs.length - 2);
    const curvature = costs[best - 1] - 2 * costs[best] + costs[best + 1];
    if (!(curvature > 0)) return { lagS: LAGS_S[best], sigmaS: USUAL_LAG_S };
    const steps = clamp((costs[best - 1] - costs[best + 1]) / (2 * curvature), -1, 1);
    const sigmaS = Math.hypot(STEP_S * Math.sqrt(2 / curvature), JITTER_S);
    return { lagS: LAGS_S[best] + steps * STEP_S, sigmaS: Math.min(sigmaS, USUAL_LAG_S) };
  }
}
