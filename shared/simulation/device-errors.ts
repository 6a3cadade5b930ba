import type { MagneticField } from '../compass/declination/magnetic-model.ts';
import { fieldHeadingDeg } from '../compass/magnetometer/level-field.ts';
import { deviationDeg } from '../compass/profile/deviation.ts';
import { metresPerDegree } from '../gnss/geodesy.ts';
import type { Vector3 } from '../math/rotations.ts';
import { applyTransposed, dot, eulerOf, multiply, plus, rotationFromEuler, vectorOf } from '../math/rotations.ts';
import { RAD_PER_DEG } from '../math/series/angles.ts';
import { SeededRandom } from '../math/statistics/random.ts';
import type { CompassReading } from './compass-messages.ts';
import type { Scenario } from './scenarios.ts';
import type { Motion, VehicleState } from './vehicle.ts';

const POSITION_SIGMA_M = 1;
const POSITION_MEMORY_S = 100;
/** Receivers hold their velocity nearly still when parked. */
const PARKED_SIGMA_MPS = 0.02;
/** Deviation is a function of the reading, so the reading is found by repeating the substitution. */
const DEVIATION_ROUNDS = 6;
const SIGMA_ACCELERATION_MPS2 = 0.03;
const INERTIAL_SEED_OFFSET = 1_000_003;

/** A receiver's own solution: white noise on the velocity, and a position that wanders slowly. */
export function receiverModel(
  errors: Scenario,
  intervalS: number,
  seed: number,
): (truth: VehicleState) => VehicleState {
  const random = new SeededRandom(seed);
  const kept = Math.exp(-intervalS / POSITION_MEMORY_S);
  const stepM = POSITION_SIGMA_M * Math.sqrt(1 - kept * kept);
  let eastM = POSITION_SIGMA_M * random.gaussian();
  let northM = POSITION_SIGMA_M * random.gaussian();
  return (truth) => {
    eastM = kept * eastM + stepM * random.gaussian();
    northM = kept * northM + stepM * random.gaussian();
    const parked = truth.veMps === 0 && truth.vnMps === 0;
    const sigmaMps = parked ? Math.min(PARKED_SIGMA_MPS, errors.sigmaVelocityMps) : errors.sigmaVelocityMps;
    const scale = metresPerDegree(truth.latDeg);
    return {
      ...truth,
      latDeg: truth.latDeg + northM / scale.north,
      lonDeg: truth.lonDeg + eastM / scale.east,
      veMps: truth.veMps + sigmaMps * random.gaussian(),
      vnMps: truth.vnMps + sigmaMps * random.gaussian(),
    };
  };
}

/** The gyro and the accelerometer draw their own noise, so that a seed's headings are the same in every format. */
export function compassModel(errors: Scenario, field: MagneticField, seed: number): (motion: Motion) => CompassReading {
  const random = new SeededRandom(seed);
  const inertialRandom = new SeededRandom(seed + INERTIAL_SEED_OFFSET);
  // The housing is turned by the mounting bias.
  const mount = rotationFromEuler([0, 0, -errors.biasDeg]);
  const noisy = (values: Vector3, sigma: number): Vector3 =>
    vectorOf((axis) => values[axis] + sigma * inertialRandom.gaussian());
  return (motion) => {
    const [rollDeg, pitchDeg, yawDeg] = eulerOf(multiply(motion.attitude, mount));
    const undeviatedDeg = yawDeg - field.declinationDeg;
    let headingDeg = undeviatedDeg;
    for (let round = 0; round < DEVIATION_ROUNDS; round++)
      headingDeg = undeviatedDeg - deviationDeg(errors.deviation, headingDeg);
    headingDeg += errors.sigmaMagDeg * random.gaussian();
    const tilt = rotationFromEuler([rollDeg, pitchDeg, 0]);
    const levelUt = [
      field.horizontalUt * Math.cos(headingDeg * RAD_PER_DEG),
      -field.horizontalUt * Math.sin(headingDeg * RAD_PER_DEG),
      Math.sqrt(field.totalUt ** 2 - field.horizontalUt ** 2),
    ];
    const [forwardUt, rightUt, downUt = 0] = errors.hardIronUt;
    const fieldUt = plus(applyTransposed(tilt, levelUt), [forwardUt, rightUt, downUt]);
    if (errors.ironInHeading) headingDeg = fieldHeadingDeg(dot(tilt[0], fieldUt), dot(tilt[1], fieldUt));
    const biasedDegps = plus(applyTransposed(mount, motion.ratesDegps), [0, 0, errors.gyroBiasDegps]);
    const ratesDegps = noisy(biasedDegps, errors.sigmaGyroDegps);
    const forceMps2 = noisy(applyTransposed(mount, motion.forceMps2), SIGMA_ACCELERATION_MPS2);
    return { headingDeg, rollDeg, pitchDeg, fieldUt, ratesDegps, forceMps2 };
  };
}
