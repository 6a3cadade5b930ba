import {
  apply,
  IDENTITY,
  inverse,
  type Matrix3,
  multiply,
  rotationFromEuler,
  times,
  timesMatrix,
  transpose,
} from '../../../math/rotations.ts';
import { invert, type ThreeAxis } from '../model.ts';
import { STANDARD_ROTATIONS, standardNumber } from '../standard-rotations.ts';
import {
  type Autopilot,
  angleParameters,
  ironParameter,
  ironParameters,
  type Parameters,
  type Slot,
  UT_PER_MILLIGAUSS,
  vectorParameter,
  vectorParameters,
} from './autopilot.ts';

/** The firmware ignores a COMPASS_SCALE beyond the first, and some versions beyond the second. */
const [WIDEST_SCALE, SAFE_SCALE] = [1.5, 1.3];
const FIRST_CUSTOM = 100;
const ORIENTATIONS = ['AHRS_ORIENTATION', 'COMPASS_ORIENT', 'COMPASS_ORIENT2', 'COMPASS_ORIENT3'];

/** field = DIA·SCALE·(R·sensor + OFS) + MOT·load, in milligauss. The log holds the field after all of it. */
export const ARDUPILOT: Autopilot = {
  name: 'ardupilot',
  lastRotation: STANDARD_ROTATIONS.length - 1,
  loadParameter: 'COMPASS_MOTCT',
  recognises: (parameters) => 'COMPASS_OFS_X' in parameters,
  slot(parameters, source) {
    const number = /^MAG([23]?)$/.exec(source)?.[1];
    return number !== undefined && `COMPASS_OFS${number}_X` in parameters ? slotOf(parameters, number) : null;
  },
};

function slotOf(parameters: Parameters, number: string): Slot {
  const [ofs, dia, odi, mot] = ['OFS', 'DIA', 'ODI', 'MOT'].map(
    (kind) => (axis: string) => `COMPASS_${kind}${number}_${axis}`,
  );
  const [scaleName, orientName] = [`COMPASS_SCALE${number}`, `COMPASS_ORIENT${number}`];
  const isExternal =
    parameters[number ? `COMPASS_EXTERN${number}` : 'COMPASS_EXTERNAL'] !== 0 && orientName in parameters;
  const flownName = isExternal ? orientName : 'AHRS_ORIENTATION';
  const rotation = rotationOf(parameters, parameters[flownName], isExternal ? 'COMPASS_CUS_' : 'AHRS_CUSTOM_');
  const scale = isWithin(parameters[scaleName], WIDEST_SCALE) ? parameters[scaleName] : 1;
  const iron = timesMatrix(ironParameter(parameters, dia, odi), scale);
  const calibration: ThreeAxis = {
    matrix: multiply(iron, rotation),
    offset: apply(iron, times(vectorParameter(parameters, ofs), UT_PER_MILLIGAUSS)),
    perLoad: times(vectorParameter(parameters, mot), parameters.COMPASS_MOTCT ? UT_PER_MILLIGAUSS : 0),
  };
  const custom =
    isExternal && parameters.CUST_ROT_ENABLE === 1 ? freeCustomRotation(parameters, orientName) : undefined;
  const holds = {
    'soft-iron': dia('X') in parameters,
    load: mot('X') in parameters,
    misalignment: custom !== undefined,
  };
  const deviceId = parameters[`COMPASS_DEV_ID${number}`];
  const isUsed = parameters[`COMPASS_USE${number}`] !== 0;
  const rank = Number(number || 1) - 1;
  return {
    calibration,
    toRaw: invert(calibration),
    rotation,
    levelling: IDENTITY,
    rotationParameter: isExternal ? [orientName, parameters[orientName]] : null,
    holds,
    rank: isUsed ? (parameters.COMPASS_PRIMARY === rank ? -1 : rank) : Number.POSITIVE_INFINITY,
    putFirst: 'COMPASS_PRIO1_ID' in parameters ? ['COMPASS_PRIO1_ID', deviceId] : ['COMPASS_PRIMARY', rank],
    write({ matrix, offset, perLoad }, newRotation) {
      const newIron = multiply(matrix, transpose(newRotation));
      const growth = trace(newIron) / trace(iron);
      const newScale = scaleName in parameters && isWithin(scale * growth, SAFE_SCALE) ? scale * growth : 1;
      const standard = standardNumber(newRotation, parameters[orientName]);
      const orientation = standard >= 0 ? standard : (custom ?? parameters[orientName]);
      const isCustom = isExternal && orientation > FIRST_CUSTOM;
      // Firmware with no DIA leaves the field at the sensor's own scale.
      const loadScale = holds['soft-iron'] ? 1 : growth;
      return {
        [orientName]: isExternal ? orientation : parameters[orientName],
        ...(isCustom && angleParameters(`CUST_ROT${orientation - FIRST_CUSTOM}_`, newRotation)),
        ...vectorParameters(ofs, times(apply(newRotation, apply(inverse(matrix), offset)), 1 / UT_PER_MILLIGAUSS)),
        [scaleName]: Math.abs(growth - 1) < 1e-9 ? parameters[scaleName] : newScale,
        ...ironParameters(dia, odi, timesMatrix(newIron, 1 / (Math.abs(growth - 1) < 1e-9 ? scale : newScale))),
        ...vectorParameters(mot, times(perLoad, 1 / (UT_PER_MILLIGAUSS * loadScale))),
      };
    },
  };
}

function isWithin(scale: number, widest: number): boolean {
  return scale > 1 / widest && scale < widest;
}

function trace(m: Matrix3): number {
  return m[0][0] + m[1][1] + m[2][2];
}

/** Before CUST_ROT there was one custom rotation for the board and one for the compasses, both numbered 100. */
function rotationOf(parameters: Parameters, number: number, oldPrefix: string): Matrix3 {
  if (!(number >= FIRST_CUSTOM)) return STANDARD_ROTATIONS[number] ?? IDENTITY;
  const prefix = number === FIRST_CUSTOM ? oldPrefix : `CUST_ROT${number - FIRST_CUSTOM}_`;
  const angle = (...names: string[]): number =>
    names.map((name) => parameters[prefix + name]).find(Number.isFinite) ?? 0;
  return rotationFromEuler([angle('ROLL'), angle('PITCH', 'PIT'), angle('YAW')]);
}

/** One that nothing else uses. Only the first compass may take a new one, so that no two take the same. */
function freeCustomRotation(parameters: Parameters, orientName: string): number | undefined {
  const taken = ORIENTATIONS.filter((name) => name !== orientName).map((name) => parameters[name]);
  return [parameters[orientName], ...(orientName === 'COMPASS_ORIENT' ? [101, 102] : [])].find(
    (number) => `CUST_ROT${number - FIRST_CUSTOM}_ROLL` in parameters && !taken.includes(number),
  );
}
