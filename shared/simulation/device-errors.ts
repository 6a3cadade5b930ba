import type { MagneticField } from '../compass/declination/magnetic-model.ts';
import { fieldHeadingDeg } from '../compass/magnetometer/level-field.ts';
import { deviationDeg } from '../compass/profile/deviation.ts';
import { metresPerDegree } from '../gnss/geodesy.ts';
import type { Vector3 } from '../math/rotations.ts';
import { applyTransposed, dot, eulerOf, multiply, plus, rotationFromEuler } from '../math/rotations.ts';
import { RAD_PER_DEG } from '../math/series/angles.ts';
import type { SeededRandom } from '../math/statistics/random.ts';
import type { CompassReading, InertialReading } from './compass-messages.ts';
import type { DeviceErrors } from './scenarios.ts';
import type { Motion, VehicleState } from './vehicle.ts';

const POSITION_SIGMA_M = 1;
const POSITION_MEMORY_S = 100;
/** Receivers hold their velocity nearly still when parked. */
const PARKED_SIGMA_MPS = 0.02;
/** Deviation is a function of the reading, so the reading is found by repeating the substitution. */
const DEVIATION_ROUNDS = 6;
const SIGMA_ACCELERATION_MPS2 = 0.03;

/** A receiver's own solution: white noise on the velocity, and a position that wanders slowly. */
export function receiverModel(
  errors: DeviceErrors,
  intervalS: number,
  random: SeededRandom,
): (truth: VehicleState) => VehicleState {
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

/** What the compass's housing feels, which is turned by the mounting bias. */
export function inHousing({ attitude, ratesDegps, forceMps2 }: Motion, { biasDeg }: DeviceErrors): Motion {
  const mount = rotationFromEuler([0, 0, -biasDeg]);
  return {
    attitude: multiply(attitude, mount),
    ratesDegps: applyTransposed(mount, ratesDegps),
    forceMps2: applyTransposed(mount, forceMps2),
  };
}

export function readCompass(
  { attitude }: Motion,
  field: MagneticField,
  errors: DeviceErrors,
  random: SeededRandom,
): CompassReading {
  const [rollDeg, pitchDeg, yawDeg] = eulerOf(attitude);
  const undeviatedDeg = yawDeg - field.declinationDeg;
  let headingDeg = undeviatedDeg;
  for (let round = 0; round < DEVIATION_ROUNDS; round++) {
    headingDeg = undeviatedDeg - deviationDeg(errors.deviation, headingDeg);
  }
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
  return { headingDeg, rollDeg, pitchDeg, fieldUt };
}

export function readInertial(
  { ratesDegps, forceMps2 }: Motion,
  errors: DeviceErrors,
  random: SeededRandom,
): InertialReading {
  const noisy = (values: Vector3, sigma: number): Vector3 =>
    values.map((value) => value + sigma * random.gaussian()) as Vector3;
  return {
    ratesDegps: noisy(plus(ratesDegps, [0, 0, errors.gyroBiasDegps]), errors.sigmaGyroDegps),
    forceMps2: noisy(forceMps2, SIGMA_ACCELERATION_MPS2),
  };
}
