import type { Estimate } from '../azimuth/filter/kalman.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../series/angles.ts';
import type { Course } from './course.ts';
import { unseenTurnDeg } from './gyro-integral.ts';
import { History } from './history.ts';
import { RunningMean } from './running-mean.ts';
import { OFFSET, type Transition, type TurnSensor } from './turn-sensor.ts';

export interface CompassSeries {
  timeS: ArrayLike<number>;
  /** As near to true north as is known. What offset and deviation remain are learned. */
  headingDeg: ArrayLike<number>;
  /** Of the field, in any unit. */
  strength?: ArrayLike<number>;
}

/** After the offset, the parts of it that pass: a local disturbance and noise. Then deviation's B, C, D and E. */
const [LOCAL, NOISE, DEVIATION, STATES] = [1, 2, 3, 7];
const FIRST_SIGMAS_DEG = { offset: 45, local: 3, noise: 1, deviation: [8, 8, 3, 3] };
/** A disturbance is left behind in this distance, or fades in this time. */
const LOCAL_M = 300;
const LOCAL_S = 300;
const NOISE_S = 2;
/** What lasts: a load is moved, or a heater comes on. */
const LASTING_DEG2PS = { least: 0.002, first: 0.1 };
const FINEST_STEP_S = 0.05;
const LONGEST_SILENCE_INTERVALS = 5;
/** The level part of the field is about half of it, so a change of strength can turn it by twice as much. */
const TURN_PER_STRENGTH = 2 * DEG_PER_RAD;
const [ANGLE, UNSEEN, ANOMALY] = [0, 1, 2];

export class CompassSensor implements TurnSensor {
  readonly firstSigmas = Object.values(FIRST_SIGMAS_DEG).flat();
  readonly firstWalkDeg2ps = LASTING_DEG2PS.first;
  readonly courseVarianceScale = 1;
  readonly history = new History(3, FINEST_STEP_S);
  private readonly localDeg2 = new RunningMean(300, FIRST_SIGMAS_DEG.local ** 2, 20);
  private readonly noiseDeg2 = new RunningMean(60, FIRST_SIGMAS_DEG.noise ** 2, 5);
  private readonly intervalS = new RunningMean(50);
  private readonly strength = new RunningMean(300);
  private readonly usualAnomalyDeg2 = new RunningMean(300);
  private readonly anomalyDeg2 = new RunningMean(5);
  private unwrappedDeg = Number.NaN;
  private previous = { timeS: Number.NaN, residualDeg: Number.NaN, sigmaDeg: Number.NaN };

  get noiseDeg(): number {
    return Math.sqrt(this.noiseDeg2.value);
  }

  get firstS(): number {
    return this.history.firstS;
  }

  get latestS(): number {
    return this.history.latestS;
  }

  push(series: CompassSeries, row: number): void {
    const [timeS, headingDeg, strength] = [series.timeS[row], series.headingDeg[row], series.strength?.[row] ?? 0];
    if (!Number.isFinite(timeS + headingDeg) || timeS < this.latestS) return;
    const { history, intervalS } = this;
    const stepS = timeS - this.latestS || 0;
    const silent = intervalS.value > 0 && stepS > Math.max(1, LONGEST_SILENCE_INTERVALS * intervalS.value);
    if (silent) history.push(timeS - stepS / 2, [this.unwrappedDeg, unseenTurnDeg(stepS), 0]);
    if (stepS > 0) intervalS.add(silent ? LONGEST_SILENCE_INTERVALS * intervalS.value : stepS);
    this.unwrappedDeg = this.unwrappedDeg + wrap180Deg(headingDeg - this.unwrappedDeg) || headingDeg;
    history.push(timeS, [this.unwrappedDeg, 0, this.anomalyOf(strength, intervalS.value)]);
  }

  angleDeg(timeS: number): number {
    return this.history.at(ANGLE, timeS);
  }

  passingVarianceDeg2(timeS: number): number {
    const beyondS = Math.max(timeS - this.latestS, this.firstS - timeS, 0);
    return (unseenTurnDeg(beyondS) + this.history.at(UNSEEN, timeS)) ** 2 + this.history.at(ANOMALY, timeS);
  }

  describeStep(fromS: number, toS: number, speedMps: number, transition: Transition): void {
    const stepS = Math.abs(toS - fromS);
    fade(transition, LOCAL, stepS * (speedMps / LOCAL_M + 1 / LOCAL_S), this.localDeg2.value);
    fade(transition, NOISE, stepS / NOISE_S, this.noiseDeg2.value);
    transition.noise[OFFSET] += LASTING_DEG2PS.least * stepS;
    const [from, to] = [fromS, toS].map((timeS) => harmonics(this.angleDeg(timeS)));
    for (let i = 0; i < from.length; i++) transition.matrix[DEVIATION + i] = to[i] - from[i];
  }

  learn(course: Course, residualDeg: number, sigmaDeg: number, { state, covariance }: Estimate): void {
    const { previous } = this;
    const lastingDeg = state[OFFSET] - state[LOCAL] - state[NOISE];
    const innovationDeg = wrap180Deg(residualDeg - lastingDeg);
    const weight = 1 / (1 + (sigmaDeg / 3) ** 2);
    if (course.timeS - previous.timeS < 6 && covariance[OFFSET] < FIRST_SIGMAS_DEG.offset ** 2) {
      const jumpDeg2 = wrap180Deg(residualDeg - previous.residualDeg) ** 2 - sigmaDeg ** 2 - previous.sigmaDeg ** 2;
      this.noiseDeg2.addSquare(Math.max(jumpDeg2, 0.01), weight);
      this.localDeg2.addSquare(Math.max(innovationDeg ** 2 - sigmaDeg ** 2, 0.01), weight);
    }
    this.previous = { timeS: course.timeS, residualDeg, sigmaDeg };
  }

  /** How far a field whose strength has changed far more than it usually does may have been turned, in deg². */
  private anomalyOf(strength: number, stepS: number): number {
    if (!(strength > 0)) return 0;
    this.strength.add(strength, stepS || 1e-3);
    const squareDeg2 = (TURN_PER_STRENGTH * (strength / this.strength.value - 1)) ** 2;
    this.anomalyDeg2.add(squareDeg2, stepS);
    this.usualAnomalyDeg2.addSquare(squareDeg2, stepS);
    return Math.max(0, this.anomalyDeg2.value - 4 * this.usualAnomalyDeg2.value);
  }
}

function harmonics(angleDeg: number): number[] {
  const angleRad = angleDeg * RAD_PER_DEG;
  return [Math.sin(angleRad), Math.cos(angleRad), Math.sin(2 * angleRad), Math.cos(2 * angleRad)];
}

/** A part of the offset that forgets its value, and keeps its variance. */
function fade({ matrix, noise }: Transition, state: number, lifetimes: number, varianceDeg2: number): void {
  const kept = Math.exp(-lifetimes);
  const freshDeg2 = varianceDeg2 * (1 - kept * kept);
  matrix[state * STATES + state] = kept;
  matrix[state] = kept - 1;
  for (const cell of [OFFSET, state, state * STATES, state * STATES + state]) noise[cell] += freshDeg2;
}
