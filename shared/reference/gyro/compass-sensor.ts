import type { Estimate } from '../../azimuth/filter/kalman.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../../math/series/angles.ts';
import { LONGEST_STEP_S } from './course.ts';
import { unseenTurnDeg } from './gyro-integral.ts';
import { History } from './history.ts';
import { RunningMean } from './running-mean.ts';
import { OFFSET, type Residual, type Transition, TurnSensor } from './turn-sensor.ts';

export interface CompassSeries {
  timeS: ArrayLike<number>;
  /** As near to true north as is known. What offset and deviation remain are learned. */
  headingDeg: ArrayLike<number>;
  /** Of the field, in any unit. */
  strength?: ArrayLike<number>;
}

/** After the offset, the parts of it that pass: a local disturbance and noise. Then deviation's B, C, D and E. */
const [LOCAL, NOISE, DEVIATION, STATES] = [1, 2, 3, 7];
const FIRST_SIGMAS_DEG = { offset: 45, local: 4, noise: 1, deviation: [6, 6, 2, 2] };
/** A disturbance is left behind in this distance, or fades in this time. */
const LOCAL_M = 150;
const LOCAL_S = 300;
const NOISE_S = 2;
/** As a share of the local variance, each second: a load is moved, or a heater comes on. */
const LASTING_SHARE = 0.001;
const FIRST_WALK_DEG2PS = 0.2;
const FINEST_STEP_S = 0.05;
const LONGEST_SILENCE_INTERVALS = 5;
/** The level part of the field is about half of it, so a change of strength can turn it by twice as much. */
const TURN_PER_STRENGTH = 2 * DEG_PER_RAD;
const WORST_ANOMALY_DEG = 50;
/** Deviation follows the reading with this much play. Without it, a disturbance would be learned as deviation. */
const PLAY_DEG = 12;
/** The lasting part of the offset follows a disturbance a little, most of all early on, so what is seen is too small. */
const LOCAL_INFLATION = { first: 2.2, last: 1.2, courses: 500 };
const [ANGLE, UNSEEN, ANOMALY, SECTOR] = [0, 1, 2, 3];

export class CompassSensor extends TurnSensor {
  readonly firstSigmas = Object.values(FIRST_SIGMAS_DEG).flat();
  readonly firstWalkDeg2ps = FIRST_WALK_DEG2PS;
  readonly courseVarianceScale = 1;
  readonly history = new History(4, FINEST_STEP_S);
  private readonly localDeg2 = new RunningMean(300, FIRST_SIGMAS_DEG.local ** 2, 20);
  private readonly noiseDeg2 = new RunningMean(60, FIRST_SIGMAS_DEG.noise ** 2, 5);
  private readonly intervalS = new RunningMean(50);
  private readonly strength = new RunningMean(300);
  private readonly usualAnomalyDeg2 = new RunningMean(300);
  private readonly anomalyDeg2 = new RunningMean(5);
  private unwrappedDeg = Number.NaN;
  private sectorDeg = Number.NaN;
  private courses = 0;

  get bendSigmaDeg(): number {
    return Math.sqrt(6 * this.noiseDeg2.value + this.localDeg2.value / 2);
  }

  /** What its reading may change by while the platform stands still. */
  get wanderDeg(): number {
    return Math.sqrt(this.noiseDeg2.value + this.localDeg2.value / 2);
  }

  push(series: CompassSeries, row: number): void {
    const [timeS, headingDeg, strength] = [series.timeS[row], series.headingDeg[row], series.strength?.[row] ?? 0];
    if (!Number.isFinite(timeS + headingDeg) || timeS < this.history.latestS) return;
    const { history, intervalS } = this;
    const stepS = timeS - this.history.latestS || 0;
    const silent = intervalS.value > 0 && stepS > Math.max(1, LONGEST_SILENCE_INTERVALS * intervalS.value);
    if (silent) history.push(timeS - stepS / 2, [this.unwrappedDeg, unseenTurnDeg(stepS), 0, this.sectorDeg]);
    if (stepS > 0) intervalS.add(silent ? LONGEST_SILENCE_INTERVALS * intervalS.value : stepS);
    this.unwrappedDeg = this.unwrappedDeg + wrap180Deg(headingDeg - this.unwrappedDeg) || headingDeg;
    const playDeg = Math.max(-PLAY_DEG, Math.min(PLAY_DEG, this.sectorDeg - this.unwrappedDeg || 0));
    this.sectorDeg = this.unwrappedDeg + playDeg;
    history.push(timeS, [this.unwrappedDeg, 0, this.anomalyOf(strength, intervalS.value), this.sectorDeg]);
  }

  angleDeg(timeS: number): number {
    return this.history.at(ANGLE, timeS);
  }

  passingVarianceDeg2(timeS: number): number {
    const { history } = this;
    return (unseenTurnDeg(history.beyondS(timeS)) + history.at(UNSEEN, timeS)) ** 2 + history.at(ANOMALY, timeS);
  }

  describeStep(fromS: number, toS: number, speedMps: number, transition: Transition): void {
    const stepS = Math.abs(toS - fromS);
    const { first, last, courses } = LOCAL_INFLATION;
    const inflation = last + (first - last) * Math.exp(-this.courses / courses);
    fade(transition, LOCAL, stepS * (speedMps / LOCAL_M + 1 / LOCAL_S), inflation * this.localDeg2.value);
    fade(transition, NOISE, stepS / NOISE_S, this.noiseDeg2.value);
    transition.noise[OFFSET] += LASTING_SHARE * this.localDeg2.value * stepS;
    const [from, to] = [fromS, toS].map((timeS) => harmonics(this.history.at(SECTOR, timeS)));
    for (let i = 0; i < from.length; i++) transition.matrix[DEVIATION + i] = to[i] - from[i];
  }

  learn({ timeS, deg, sigmaDeg }: Residual, previous: Residual, { state, covariance }: Estimate): void {
    if (!(timeS - previous.timeS < LONGEST_STEP_S && covariance[OFFSET] < FIRST_SIGMAS_DEG.offset ** 2)) return;
    const innovationDeg = wrap180Deg(deg - (state[OFFSET] - state[LOCAL] - state[NOISE]));
    const jumpDeg2 = wrap180Deg(deg - previous.deg) ** 2 - sigmaDeg ** 2 - previous.sigmaDeg ** 2;
    const weight = 1 / (1 + (sigmaDeg / FIRST_SIGMAS_DEG.local) ** 2);
    this.courses++;
    this.noiseDeg2.addSquare(Math.max(jumpDeg2, 0.01), weight);
    this.localDeg2.addSquare(Math.max(innovationDeg ** 2 - sigmaDeg ** 2, 0.01), weight);
  }

  /** How far a field whose strength has changed far more than it usually does may have been turned, in deg². */
  private anomalyOf(strength: number, stepS: number): number {
    if (!(strength > 0)) return 0;
    this.strength.add(strength, stepS || 1e-3);
    const squareDeg2 = (TURN_PER_STRENGTH * (strength / this.strength.value - 1)) ** 2;
    this.anomalyDeg2.add(squareDeg2, stepS);
    this.usualAnomalyDeg2.addSquare(squareDeg2, stepS);
    return Math.max(0, Math.min(this.anomalyDeg2.value - 4 * this.usualAnomalyDeg2.value, WORST_ANOMALY_DEG ** 2));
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
