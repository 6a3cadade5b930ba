import { type Estimate, Kalman } from '../../azimuth/filter/kalman.ts';
import { FASTEST_REVERSE_MPS, REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { type Course, LONGEST_STEP_S } from './course.ts';
import { DriftCheck, withWalk } from './drift-check.ts';
import type { Lag } from './lag-search.ts';
import { RunningMean } from './running-mean.ts';
import { type AngleEstimate, OFFSET, type Transition, type TurnSensor } from './turn-sensor.ts';

/** An antenna this far from the rear axle moves sideways in a turn. */
const LEVER_ARM_M = 0.7;
const OUTLIER_SIGMAS = 3;
/** After this many outliers in a row, it is the offset that is wrong. */
const MOST_OUTLIERS = 5;
const WORST_COURSE_DEG = 30;
/** With a sigma above this, the heading cannot tell forward from backward. */
const LOST_DEG = 60;
/** A platform that is not heard of may have moved off. */
const LEAST_OUTAGE_SPEED_MPS = 5;
/** The offset counts as well known after this many courses in a row at this speed. */
const SOUND = { courses: 5, speedMps: 3 };
/** The way that the platform has gone further is forward, once it leads by this much. */
const DECIDING_M = 15;
const SETTLED_M = 200;
const MOST_CREDIT_M = 500;

/** What the smoother must know of a step besides the filter's own record. */
export interface Step {
  timeS: number;
  /** A clock that stands still at a stop, where nothing drifts. */
  underWayS: number;
  hasCourse: boolean;
  walkDeg2ps: number;
  scatterDeg2: number;
  isSettled: boolean;
  turnedRound: boolean;
}

/** Ties a sensor's angle to north by the course, and carries it on while there is none. Times are the sensor's. */
export class OffsetFilter {
  readonly sensor: TurnSensor;
  readonly kalman: Kalman;
  private readonly transition: Transition;
  private readonly drift: DriftCheck;
  private sense = new TravelSense();
  /** Of the course about the heading. Multipath and slip last for many epochs, so it is not taken to average out. */
  private readonly scatter = new RunningMean(120, 1, 10);
  private last: Course | undefined;
  private residual = { timeS: Number.NaN, deg: Number.NaN, sigmaDeg: Number.NaN };
  private timeS = Number.NaN;
  private underWayS = 0;
  private tiedAtS = 0;
  private speedMps = 0;
  private outliers = 0;
  private soundCourses = 0;

  constructor(sensor: TurnSensor, recording: boolean) {
    const size = sensor.firstSigmas.length;
    this.sensor = sensor;
    this.kalman = new Kalman(size, recording);
    this.drift = new DriftCheck(sensor.firstWalkDeg2ps);
    this.transition = { matrix: new Float64Array(size * size), noise: new Float64Array(size * size) };
    for (let i = 0; i < size; i++) this.kalman.covariance[i * (size + 1)] = sensor.firstSigmas[i] ** 2;
  }

  push(course: Course, lag: Lag): Step {
    const timeS = course.timeS - lag.lagS;
    if (Number.isNaN(this.timeS)) this.timeS = Math.min(timeS, this.sensor.history.firstS);
    const stepS = timeS - this.timeS;
    this.advance(timeS, course);
    const usable = !Number.isNaN(course.azimuthDeg) && course.sigmaDeg < WORST_COURSE_DEG;
    const turnedRound = usable && this.measure(course, lag, Math.min(stepS, 2));
    const sound = usable && course.speedMps >= SOUND.speedMps && stepS < LONGEST_STEP_S && this.outliers === 0;
    this.soundCourses = sound ? this.soundCourses + 1 : 0;
    if (this.soundCourses >= SOUND.courses) this.drift.check(timeS, this.kalman.state[OFFSET], () => this.frozen());
    this.last = course;
    if (!course.parked || stepS > LONGEST_STEP_S) this.underWayS += stepS;
    if (usable) this.tiedAtS = this.underWayS;
    const { underWayS, scatter, drift, sense } = this;
    const learnt = { scatterDeg2: scatter.value, walkDeg2ps: drift.walkDeg2ps.value, isSettled: sense.isSettled };
    return { timeS, underWayS, hasCourse: usable, turnedRound, ...learnt };
  }

  /** From the courses so far, with their scatter. */
  offsetAt(timeS: number): AngleEstimate {
    const fromS = Number.isNaN(this.timeS) ? this.sensor.history.firstS : this.timeS;
    const { deg, varianceDeg2 } = forecastOffset(this.kalman, this.describeStep(fromS, timeS));
    const untiedS = this.underWayS - this.tiedAtS + Math.abs(timeS - fromS);
    return { deg, varianceDeg2: withWalk(varianceDeg2, this.drift.walkDeg2ps.value, untiedS) + this.scatter.value };
  }

  private frozen(): (timeS: number) => AngleEstimate {
    const estimate = { state: this.kalman.state.slice(), covariance: this.kalman.covariance.slice() };
    const fromS = this.timeS;
    return (timeS) => forecastOffset(estimate, this.describeStep(fromS, timeS));
  }

  private describeStep(fromS: number, toS: number): Transition {
    const { transition } = this;
    transition.matrix.fill(0);
    transition.noise.fill(0);
    for (let i = 0; i < transition.matrix.length; i += this.kalman.size + 1) transition.matrix[i] = 1;
    const unheard = Number.isNaN(this.last?.speedMps) || toS - fromS > LONGEST_STEP_S;
    this.sensor.describeStep(fromS, toS, Math.max(this.speedMps, unheard ? LEAST_OUTAGE_SPEED_MPS : 0), transition);
    return transition;
  }

  private advance(toS: number, course: Course): void {
    const { sensor, kalman, timeS: fromS } = this;
    const { size, state } = kalman;
    const { matrix, noise } = this.describeStep(fromS, toS);
    const parked = course.parked && this.last?.parked && toS > fromS && toS - fromS < LONGEST_STEP_S;
    const rest = parked ? sensor.atRest?.(fromS, toS, kalman) : undefined;
    if (rest) {
      // The heading stands still, so the offset takes up whatever the sensor shows.
      for (let i = 1; i < size; i++) matrix[i] = noise[i] = noise[i * size] = 0;
      noise[OFFSET] = rest.turnedDeg2;
      state[OFFSET] -= sensor.angleDeg(toS) - sensor.angleDeg(fromS);
    }
    if (this.outliers >= MOST_OUTLIERS) {
      noise[OFFSET] += 90 ** 2;
      this.outliers = 0;
    }
    state.set(state.map((_, row) => state.reduce((sum, value, i) => sum + matrix[row * size + i] * value, 0)));
    kalman.predict(matrix, noise);
    if (rest?.shows) kalman.update(rest.shows.state, rest.shows.value - state[rest.shows.state], rest.shows.variance);
    this.timeS = toS;
    if (!Number.isNaN(course.speedMps)) this.speedMps = course.speedMps;
  }

  /** Returns whether what had been taken for forward turned out to be backward. */
  private measure(course: Course, lag: Lag, stepS: number): boolean {
    const { sensor, kalman, timeS } = this;
    const { state } = kalman;
    const passingDeg2 = sensor.passingVarianceDeg2(timeS);
    const isLost = kalman.variance(OFFSET) > LOST_DEG ** 2;
    const apartDeg = wrap180Deg(course.azimuthDeg - sensor.meanAngleDeg(timeS, course.reachS) - state[OFFSET]);
    if (passingDeg2 > LOST_DEG ** 2) return false;
    if (isLost) this.sense = new TravelSense();
    const sense = isLost ? 'forward' : this.sense.judge(apartDeg, course.speedMps, stepS);
    const innovationDeg = sense === 'forward' ? apartDeg : wrap180Deg(apartDeg + 180);
    if (sense === 'turned-round') state[OFFSET] += 180;

    const turnSigmaDeg = sensor.rateDegps(timeS) * Math.hypot(lag.sigmaS, LEVER_ARM_M / course.speedMps);
    const sigmaDeg = Math.hypot(course.sigmaDeg, turnSigmaDeg);
    const residual = { timeS: course.timeS, deg: state[OFFSET] + innovationDeg, sigmaDeg };
    if (passingDeg2 < 1) {
      sensor.learn(residual, this.residual, kalman);
      this.residual = residual;
    }
    const spreadDeg2 = sigmaDeg ** 2 * sensor.courseVarianceScale + passingDeg2 + kalman.variance(OFFSET);
    const excess = Math.abs(innovationDeg) / Math.sqrt(spreadDeg2) / OUTLIER_SIGMAS;
    this.outliers = excess > 1 ? this.outliers + 1 : 0;
    kalman.update(OFFSET, innovationDeg, spreadDeg2 * Math.max(1, excess ** 2) - kalman.variance(OFFSET));
    if (course.speedMps >= SOUND.speedMps) this.scatter.addSquare((residual.deg - state[OFFSET]) ** 2);
    return sense === 'turned-round';
  }
}

function forecastOffset({ state, covariance }: Estimate, { matrix, noise }: Transition): AngleEstimate {
  let [deg, varianceDeg2] = [0, noise[OFFSET]];
  for (let i = 0; i < state.length; i++) {
    deg += matrix[i] * state[i];
    for (let j = 0; j < state.length; j++) varianceDeg2 += matrix[i] * covariance[i * state.length + j] * matrix[j];
  }
  return { deg, varianceDeg2 };
}

/** Tells reversing from a heading that has been taken the wrong way round. */
class TravelSense {
  private forwardM = 0;

  /** No later course can turn the heading round for the past. */
  get isSettled(): boolean {
    return this.forwardM > SETTLED_M;
  }

  /** `apartDeg` is the course less the heading. With `turned-round` the heading is to be turned, and is then forward. */
  judge(apartDeg: number, speedMps: number, stepS: number): 'forward' | 'reversing' | 'turned-round' {
    const opposed = Math.abs(apartDeg) > REVERSING_DEG;
    const tooFast = speedMps > FASTEST_REVERSE_MPS;
    // A settled heading that a fast course opposes is simply wrong, and is put right as any other.
    if (opposed && tooFast && this.isSettled) return 'forward';
    this.forwardM = Math.min(this.forwardM + (opposed ? -speedMps : speedMps) * stepS, MOST_CREDIT_M);
    if (!opposed) return 'forward';
    if (this.forwardM > -DECIDING_M && !tooFast) return 'reversing';
    this.forwardM = DECIDING_M;
    return 'turned-round';
  }
}
