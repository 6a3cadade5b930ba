import { applyTransposed, plus, type Vector3 } from '../../math/rotations.ts';
import { median } from '../../math/statistics/samples.ts';
import { ionosphereMapping, ionosphereZenithDelayM } from '../atmosphere.ts';
import { type GpsTime, secondsBetween } from '../time.ts';
import { CLOCK, EAST, type Equations, NORTH, UP } from './equations.ts';
import { LEAST_TRUST } from './noise-model.ts';
import { type Antenna, antennaAt, offsetM } from './range-model.ts';
import { RobustFit } from './robust-fit.ts';
import { LEAST_SATELLITES } from './solution.ts';
import { isAboveMask, type SignalKind, type TrackedSky } from './tracked-sky.ts';

const EARTH_RADIUS_M = 6371000;
const SATELLITE_DISTANCE_M = 2e7;
const MOST_ROUNDS = 10;
/** A step this short leaves a linearisation error of millimetres, and a clock step this small one of centimetres. */
const SETTLED_STEP_M = 300;
const SETTLED_CLOCK_STEP_M = 3e4;
/** Leaves room for a receiver clock that is seconds off. */
const LONGEST_RANGE_M = 1e10;
const LOWEST_HEIGHT_M = -3000;
const GREATEST_HEIGHT_M = 60000;

/** Pseudorange errors: what does not depend on the signal's strength, and the noise of a strong signal. */
const RANGE_FLOOR_M = 1.5;
const STRONG_RANGE_NOISE_M = 1;
/** Orbit and ionosphere errors move the whole solution without showing in the residuals. */
const UNSEEN_ERROR_M = 2;

/** The previous position is a loose assumption: it carries the solver through seconds with hardly any satellites. */
const LONGEST_MEMORY_S = 60;
const WANDER_M = 50;
const UNKNOWN_SPEED_MPS = 30;
const UNKNOWN_CLIMB_MPS = 3;
/** Past this, the lines of sight are too uncertain for a velocity. */
const WORST_SIGMA_M = 2000;
const AT_REST = [0, 0, 0];

/** Single-point position and receiver clock from pseudoranges. */
export class PositionSolver {
  private readonly fit = new RobustFit();
  private last: Antenna | undefined;

  /** Leaves the ranges modelled at the result. `velocityMps` is the latest known, east, north and up. */
  solve(sky: TrackedSky, receiverTime: GpsTime, velocityMps: number[] = AT_REST): Antenna | undefined {
    const ageS = this.last ? secondsBetween(this.last.time, receiverTime) : Number.NaN;
    const recent = Math.abs(ageS) <= LONGEST_MEMORY_S ? this.last : undefined;
    const predicted =
      recent &&
      antennaAt(receiverTime, displaced(recent, velocityMps, ageS), recent.clockBiasM, recent.place.sigmaPositionM);
    const fix =
      (predicted && this.iterate(sky, receiverTime, predicted, Math.abs(ageS))) ??
      this.iterate(sky, receiverTime, guess(sky, receiverTime), Number.NaN);
    if (!fix) return predicted && coast(sky, predicted, Math.abs(ageS));
    learnBiases(sky.kinds.values(), this.fit);
    this.fit.noise.learn(this.fit);
    sky.modelRangesAt(fix);
    this.last = fix;
    return fix;
  }

  /** `ageS` is NaN for a start that is only a guess. */
  private iterate(sky: TrackedSky, receiverTime: GpsTime, start: Antenna, ageS: number): Antenna | undefined {
    const { fit } = this;
    const cold = Number.isNaN(ageS);
    let fix = start;
    let stepM = cold ? EARTH_RADIUS_M / 2 : 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.addRanges(sky, fix, stepM);
      if (fit.satellites < (cold ? LEAST_SATELLITES : 1)) return undefined;
      if (!cold) this.addMemory(start, fix, ageS);
      if (!fit.solve() || !(Math.abs(fit.x[CLOCK]) < LONGEST_RANGE_M)) return undefined;
      const settled = stepM < SETTLED_STEP_M;
      stepM = Math.sqrt(fit.x[EAST] ** 2 + fit.x[NORTH] ** 2 + fit.x[UP] ** 2);
      const varianceM2 = (fit.covariance[EAST][EAST] + fit.covariance[NORTH][NORTH]) / 2 + UNSEEN_ERROR_M ** 2;
      const positionM = displaced(fix, fit.x, 1);
      fix = antennaAt(receiverTime, positionM, fix.clockBiasM + fit.x[CLOCK], Math.sqrt(varianceM2));
      if (settled && stepM < SETTLED_STEP_M && Math.abs(fit.x[CLOCK]) < SETTLED_CLOCK_STEP_M) {
        const { heightM, sigmaPositionM } = fix.place;
        const isNearGround = heightM > LOWEST_HEIGHT_M && heightM < GREATEST_HEIGHT_M;
        return isNearGround && sigmaPositionM < WORST_SIGMA_M ? fix : undefined;
      }
    }
    return undefined;
  }

  private addRanges(sky: TrackedSky, antenna: Antenna, doubtM: number): void {
    const ionosphereM = ionosphereZenithDelayM(antenna.place, antenna.time.towS);
    const curvatureM = (doubtM * doubtM) / SATELLITE_DISTANCE_M;
    sky.modelRangesAt(antenna, false);
    this.fit.clear();
    for (let i = 0; i < sky.signals.length; i++) {
      const signal = sky.signals[i];
      const { now, groupDelayM } = signal.satellite;
      const isPossible = signal.pseudorangeM > 0 && signal.pseudorangeM < LONGEST_RANGE_M;
      if (!isPossible || (doubtM < SETTLED_STEP_M && !isAboveMask(now))) continue;
      const slant = ionosphereMapping(now.up);
      const delayM =
        antenna.zenithDelayM * now.troposphereMapping + signal.dispersion * (ionosphereM * slant + groupDelayM);
      const modelM = now.vacuumRangeM + delayM + antenna.clockBiasM + signal.kind.biasM;
      const varianceM2 =
        (RANGE_FLOOR_M * slant) ** 2 + STRONG_RANGE_NOISE_M ** 2 * signal.noiseFactor * signal.fading + curvatureM ** 2;
      this.fit.measure(signal, signal.pseudorangeM - modelM, varianceM2);
    }
  }

  private addMemory(predicted: Antenna, from: Antenna, ageS: number): void {
    const [eastM, northM, upM] = offsetM(from, predicted);
    const knownM2 = predicted.place.sigmaPositionM ** 2 + WANDER_M ** 2;
    this.fit.assume(1, 0, 0, 0, eastM, knownM2 + (UNKNOWN_SPEED_MPS * ageS) ** 2);
    this.fit.assume(0, 1, 0, 0, northM, knownM2 + (UNKNOWN_SPEED_MPS * ageS) ** 2);
    this.fit.assume(0, 0, 1, 0, upM, knownM2 + (UNKNOWN_CLIMB_MPS * ageS) ** 2);
  }
}

function displaced({ positionM, axes }: Antenna, local: ArrayLike<number>, factor: number): Vector3 {
  return plus(positionM, applyTransposed(axes, local), factor);
}

/** A receiver may give Doppler without usable pseudoranges, and a velocity needs only a rough position. */
function coast(sky: TrackedSky, predicted: Antenna, ageS: number): Antenna | undefined {
  if (sky.signals.length === 0) return undefined;
  sky.modelRangesAt(predicted);
  predicted.place.sigmaPositionM += WANDER_M + UNKNOWN_SPEED_MPS * ageS;
  return predicted;
}

/** The point on the ground below the middle of the satellites. */
function guess(sky: TrackedSky, receiverTime: GpsTime): Antenna {
  const positionsM = sky.satellites.flatMap(({ orbit }) =>
    orbit ? [orbit.at(secondsBetween(orbit.toe, receiverTime)).positionM] : [],
  );
  const [x, y, z] = [0, 1, 2].map((axis) => median(positionsM.map((positionM) => positionM[axis])));
  const scale = EARTH_RADIUS_M / Math.hypot(x, y, z);
  return antennaAt(receiverTime, [x * scale, y * scale, z * scale]);
}

/** The biases are running means over about this many epochs. */
const MEMORY_EPOCHS = 20;
/** No reflection is this long, so a kind of signal that is off by more as a whole has a bias of that size. */
const SURELY_BIAS_M = 500;

/** The biases change slowly, so learning them over time costs no satellite at any one epoch. */
function learnBiases(kinds: Iterable<SignalKind>, { rows, measurements }: Equations): void {
  let trusted = 0;
  for (let i = 0; i < measurements; i++) {
    const { signal, trust, variance, residual } = rows[i];
    if (!signal) continue;
    const { kind } = signal;
    kind.weight += trust / variance;
    kind.weightedResidualM += (trust / variance) * residual;
    if (trust < LEAST_TRUST) continue;
    kind.trusted++;
    trusted++;
  }
  for (const kind of kinds) {
    if (kind.weight === 0) continue;
    const meanM = kind.weightedResidualM / kind.weight;
    if (Math.abs(meanM) <= SURELY_BIAS_M) kind.biasM += meanM / Math.min(1 + kind.epochs++ / 2, MEMORY_EPOCHS);
    else if (kind.trusted === 0 && trusted >= LEAST_SATELLITES) {
      const own = rows.slice(0, measurements).filter(({ signal }) => signal?.kind === kind);
      kind.biasM += median(own.map((row) => row.residual));
      kind.epochs = 0;
    }
    kind.weight = kind.weightedResidualM = kind.trusted = 0;
  }
}
