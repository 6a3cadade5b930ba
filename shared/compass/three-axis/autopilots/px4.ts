import { apply, IDENTITY, inverse, multiply, rotationFromEuler, times, transpose } from '../../../math/rotations.ts';
import { compose, invert, linear, UNCORRECTED } from '../model.ts';
import { STANDARD_ROTATIONS, standardNumber } from '../standard-rotations.ts';
import {
  type Autopilot,
  angleParameters,
  ironParameter,
  ironParameters,
  LOADS,
  type Load,
  type Parameters,
  type Slot,
  vectorParameter,
  vectorParameters,
} from './autopilot.ts';

const UT_PER_GAUSS = 100;
/** COMP is in gauss for each kiloampere, or for full throttle. */
const UT_PER_COMP: Record<Load, number> = { current: UT_PER_GAUSS / 1000, throttle: UT_PER_GAUSS };
const CUSTOM = 100;
const HIGHEST_PRIORITY = 100;

/** field = level·R·SCALE·(sensor + COMP·load − OFF), in gauss. `sensor_mag` holds the sensor's own reading. */
export const PX4: Autopilot = {
  name: 'px4',
  lastRotation: 40,
  loadParameter: 'CAL_MAG_COMP_TYP',
  recognises: (parameters) => Object.keys(parameters).some((name) => /^CAL_MAG\d_ID$/.test(name)),
  slot(parameters, source, deviceId, load) {
    const number = [0, 1, 2, 3].find((each) => parameters[`CAL_MAG${each}_ID`] === (deviceId | 0) && deviceId > 0);
    if (number === undefined || !source.startsWith('sensor_mag')) return null;
    return slotOf(parameters, `CAL_MAG${number}_`, load);
  },
};

function slotOf(parameters: Parameters, prefix: string, load: Load | null): Slot {
  const [off, scale, odiag, comp] = ['OFF', 'SCALE', 'ODIAG', 'COMP'].map(
    (kind) => (axis: string) => prefix + axis + kind,
  );
  const rotName = `${prefix}ROT`;
  const isExternal = parameters[rotName] >= 0;
  const anglesDeg = vectorParameter(parameters, (axis) => prefix + { X: 'ROLL', Y: 'PITCH', Z: 'YAW' }[axis]);
  const standard = STANDARD_ROTATIONS[parameters[isExternal ? rotName : 'SENS_BOARD_ROT']] ?? IDENTITY;
  // An angle that is not zero forces the custom rotation.
  const rotation = isExternal && anglesDeg.some(Boolean) ? rotationFromEuler(anglesDeg) : standard;
  const levelling = rotationFromEuler(vectorParameter(parameters, (axis) => `SENS_BOARD_${axis}_OFF`));
  const iron = ironParameter(parameters, scale, odiag);
  const utPerComp = load ? UT_PER_COMP[load] : 0;
  const isCompensated = load !== null && parameters.CAL_MAG_COMP_TYP === LOADS[load];
  const offset = times(vectorParameter(parameters, off), -UT_PER_GAUSS);
  const perLoad = times(vectorParameter(parameters, comp), isCompensated ? utPerComp : 0);
  const [priority, deviceId] = [parameters[`${prefix}PRIO`], parameters[`${prefix}ID`]];
  return {
    calibration: compose(linear(multiply(multiply(levelling, rotation), iron)), { ...UNCORRECTED, offset, perLoad }),
    // Before 1.11, which brought priorities, the driver applied the offsets and scales.
    toRaw: priority === undefined ? invert(compose(linear(iron), { ...UNCORRECTED, offset })) : UNCORRECTED,
    rotation,
    levelling,
    rotationParameter: isExternal ? [rotName, parameters[rotName]] : null,
    holds: {
      'soft-iron': odiag('X') in parameters,
      load: comp('X') in parameters,
      misalignment: isExternal && `${prefix}ROLL` in parameters,
    },
    rank: priority === 0 ? Number.POSITIVE_INFINITY : -(priority ?? Number(parameters.CAL_MAG_PRIME === deviceId)),
    putFirst: priority === undefined ? ['CAL_MAG_PRIME', deviceId] : [`${prefix}PRIO`, HIGHEST_PRIORITY],
    write(next, newRotation) {
      const toSensor = inverse(next.matrix);
      const number = isExternal ? standardNumber(newRotation, parameters[rotName]) : parameters[rotName];
      const isCustom = isExternal && number < 0;
      return {
        [rotName]: isCustom ? CUSTOM : number,
        ...angleParameters(prefix, isCustom ? newRotation : IDENTITY),
        ...vectorParameters(off, times(apply(toSensor, next.offset), -1 / UT_PER_GAUSS)),
        ...ironParameters(scale, odiag, multiply(transpose(multiply(levelling, newRotation)), next.matrix)),
        ...vectorParameters(comp, times(apply(toSensor, next.perLoad), load ? 1 / utPerComp : 0)),
      };
    },
  };
}
