import { NormalSums } from '../../math/least-squares.ts';
import { unit, vectorOf } from '../../math/rotations.ts';
import { DEG_PER_RAD, wrap180Deg } from '../../math/series/angles.ts';
import { type Course, isParkedAt, showTurn } from './course.ts';
import { GyroIntegral, SUM } from './gyro-integral.ts';

/** How a gyro's readings become degrees clockwise. */
export interface GyroMounting {
  /** What the angles about x, y, z and the vertical each count for. Either the last is zero, or the others are. */
  weights: number[];
  /** Degrees for one of the gyro's units of angle. */
  degPerUnit: number;
  /** As a share. */
  sigmaScale: number;
  /** The turns of the drive bore it out. Otherwise it is only what the format states. */
  confirmed: boolean;
}

/** Turns are compared over this long, which is well over any lag. */
const WINDOW_S = 6;
/** A change of course faster than this is a change of gear, or a fault. */
const FASTEST_TURN_DEGPS = 60;
/** The root sum of squares of the turns, each counted once. */
const LEAST_TURNING_DEG = 15;
const AMPLE_TURNING_DEG = 150;
const CONFIRMING_CORRELATION = 0.85;
const REFUTING_CORRELATION = 0.4;
/** The accelerometer's vertical is preferred to an axis that fits this much better: it follows a sensor that is moved. */
const AXIS_ADVANTAGE = 0.05;
const KNOWN_UNITS_DEG = [1, DEG_PER_RAD];
const SIGMA_SCALE = { knownUnit: 0.015, fitted: 0.1 };
const MISSED_DEG2 = 4;
/** A few windows at rest show what no turn looks like. More would let a boat's swinging at anchor count. */
const MOST_PARKED_WINDOWS = 10;
/** In any unit, no road tilts a gyro so many times further than its noise does. */
const HANDLED_NOISES = 30;
/** The column that follows the gyro's four angles. A column of ones comes last. */
const COURSE = 4;

/** Finds a gyro's axis, sign and unit by matching its turns to those of the course. Taking out the means takes out its bias. */
export class MountingSearch {
  readonly gyro: GyroIntegral;
  private window: { course: Course; turnedDeg: number }[] = [];
  private parkedWindows = 0;
  private readonly sums = new NormalSums(COURSE + 2);
  private found: GyroMounting | undefined;

  constructor(source: GyroIntegral['source']) {
    this.gyro = new GyroIntegral(source);
  }

  /** The gyro must have got as far as the course. */
  push(course: Course): void {
    const last = this.window.at(-1);
    const turnDeg = (last && wrap180Deg(course.azimuthDeg - last.course.azimuthDeg)) || 0;
    const goesOn = last && (showTurn(last.course, course) || (course.parked && isParkedAt(course.timeS, last.course)));
    if (goesOn && Math.abs(turnDeg) < FASTEST_TURN_DEGPS * Math.min(course.timeS - last.course.timeS, 2)) {
      this.window.push({ course, turnedDeg: last.turnedDeg + turnDeg });
    } else this.window = [{ course, turnedDeg: 0 }];
    const [first] = this.window;
    const [fromS, toS] = [first.course.timeS, course.timeS];
    if (toS - fromS < WINDOW_S) return;
    this.window.shift();
    const { history } = this.gyro;
    if (fromS < history.firstS || toS > history.latestS || history.change(SUM.missed, fromS, toS) > MISSED_DEG2) return;
    if (this.wasHandled(fromS, toS) || (course.parked && ++this.parkedWindows > MOST_PARKED_WINDOWS)) return;
    const turns = [SUM.x, SUM.y, SUM.z, SUM.vertical].map((column) => history.change(column, fromS, toS));
    turns.push((this.window.at(-1)?.turnedDeg ?? 0) - first.turnedDeg);
    this.sums.add([...turns.map((turn) => (turn * WINDOW_S) / (toS - fromS)), 1]);
  }

  /** Undefined if nothing shows it, or if the gyro does not turn with the course. */
  get mounting(): GyroMounting | undefined {
    const turningDeg = Math.sqrt(this.sums.centredAt(COURSE, COURSE) / WINDOW_S);
    const byAxis = this.fit([...unit(vectorOf((axis) => this.sums.centredAt(axis, COURSE))), 0]);
    const byVertical = this.fit([0, 0, 0, Math.sign(this.sums.centredAt(SUM.vertical, COURSE))]);
    const best = byVertical.correlation >= byAxis.correlation - AXIS_ADVANTAGE ? byVertical : byAxis;
    if (turningDeg >= LEAST_TURNING_DEG && best.correlation >= CONFIRMING_CORRELATION) {
      // Half a turn, seen with a lag, gives only a rough scale.
      const tolerance = Math.max(0.1, LEAST_TURNING_DEG / turningDeg);
      const known = KNOWN_UNITS_DEG.find((unitDeg) => Math.abs(Math.log(best.degPerUnit / unitDeg)) < tolerance);
      const degPerUnit = known ?? best.degPerUnit;
      const weights = best.direction.map((part) => part * degPerUnit);
      this.found = { weights, degPerUnit, sigmaScale: SIGMA_SCALE[known ? 'knownUnit' : 'fitted'], confirmed: true };
    }
    if (this.found) return this.found;
    const refuted = turningDeg >= AMPLE_TURNING_DEG && best.correlation < REFUTING_CORRELATION;
    if (refuted || this.gyro.source.rateUnit !== 'deg/s' || !this.gyro.hasVertical) return undefined;
    return { weights: [0, 0, 0, 1], degPerUnit: 1, sigmaScale: SIGMA_SCALE.knownUnit, confirmed: false };
  }

  private wasHandled(fromS: number, toS: number): boolean {
    const { history, hasVertical } = this.gyro;
    const tiltSquare = Math.cbrt(history.change(SUM.tilting, fromS, toS));
    const turnSquare = history.change(SUM.vertical, fromS, toS) ** 2;
    const noiseSquare = HANDLED_NOISES * history.change(SUM.noise, fromS, toS);
    return hasVertical && tiltSquare > Math.max(turnSquare / 4, noiseSquare);
  }

  /** The scale is the ratio of the spreads, which a lag leaves alone. */
  private fit(direction: number[]): { direction: number[]; correlation: number; degPerUnit: number } {
    const along = (term: number): number =>
      direction.reduce((sum, part, i) => sum + part * this.sums.centredAt(i, term), 0);
    const gyroSpread = Math.sqrt(direction.reduce((sum, part, i) => sum + part * along(i), 0));
    const courseSpread = Math.sqrt(this.sums.centredAt(COURSE, COURSE));
    const correlation = along(COURSE) / (gyroSpread * courseSpread);
    const degPerUnit = courseSpread / gyroSpread;
    return { direction, correlation: Number.isFinite(correlation) ? correlation : 0, degPerUnit };
  }
}

/** Whether a filter made for one would serve for the other. */
export function isSameMounting(a: GyroMounting, b: GyroMounting): boolean {
  return Math.hypot(...a.weights.map((weight, i) => weight - b.weights[i])) < 0.07 * b.degPerUnit;
}
