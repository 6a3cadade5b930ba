import { formatSentence } from '../decode/protocols/nmea/sentence.ts';
import type { EulerDeg, Vector3 } from '../math/rotations.ts';
import { eulerOf, multiply, rotationFromAxes, rotationFromEuler, times } from '../math/rotations.ts';
import { RAD_PER_DEG, wrap180Deg, wrap360Deg } from '../math/series/angles.ts';
import type { Motion } from './vehicle.ts';

export interface CompassReading extends Pick<Motion, 'ratesDegps' | 'forceMps2'> {
  headingDeg: number;
  /** Positive with the right side down, and with the nose up. */
  rollDeg: number;
  pitchDeg: number;
  /** Forward, right and down. */
  fieldUt: Vector3;
}

const COUNTS_PER_UT = 100;
const COUNTS_PER_MPS2 = 32768 / (16 * 9.8);
const COUNTS_PER_DEGPS = 32768 / 2000;

const signed = (value: number, digits: number, decimals: number): string =>
  (value < -1e-9 ? '-' : '+') +
  Math.abs(value)
    .toFixed(decimals)
    .padStart(digits + 1 + decimals, '0');

/** Rounded before it is wrapped, so that 359.97° is written 0.0 and not 360.0. */
const degrees = (headingDeg: number, decimals: number): string =>
  wrap360Deg(Number(headingDeg.toFixed(decimals))).toFixed(decimals);

const tenths = (angleDeg: number): string => Number(angleDeg.toFixed(1)).toFixed(1);

function withSum(bytes: number[]): number[] {
  return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 0xff];
}

function witMotionFrame(type: number, values: Vector3): number[] {
  const words = [...values.map(Math.round), 0];
  return withSum([0x55, type, ...words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff])]);
}

/** Into WitMotion's axes: right, forward and up. */
function witMotionCounts([forward, right, down]: Vector3, countsPerUnit: number): Vector3 {
  return [right * countsPerUnit, forward * countsPerUnit, -down * countsPerUnit];
}

/** It gives roll, pitch and yaw about its own axes, in a world of east, north and up. */
function witMotionAngles(attitudeDeg: EulerDeg): Vector3 {
  const swap = rotationFromAxes({ forward: '+y', down: '-z' });
  const anglesDeg = eulerOf(multiply(swap, multiply(rotationFromEuler(attitudeDeg), swap)));
  return times(anglesDeg.map(wrap180Deg), 32768 / 180);
}

/** What a compass of each kind sends. Those of VectorNav and WitMotion have a gyro and an accelerometer. */
export const COMPASS_MESSAGES = {
  hdg: ({ headingDeg }) => formatSentence(`HCHDG,${degrees(headingDeg, 2)},,,,`),
  vectornav: ({ headingDeg, rollDeg, pitchDeg, fieldUt, forceMps2, ratesDegps }) =>
    formatSentence(
      `VNYMR,${[wrap180Deg(headingDeg), pitchDeg, rollDeg].map((deg) => signed(deg, 3, 3)).join(',')},` +
        `${fieldUt.map((axisUt) => signed(axisUt / 100, 2, 4)).join(',')},` +
        `${forceMps2.map((axisMps2) => signed(axisMps2, 2, 3)).join(',')},` +
        ratesDegps.map((axisDegps) => signed(axisDegps * RAD_PER_DEG, 2, 6)).join(','),
    ),
  hmr3000: ({ headingDeg, rollDeg, pitchDeg }) =>
    formatSentence(`PTNTHPR,${degrees(headingDeg, 1)},N,${tenths(pitchDeg)},N,${tenths(rollDeg)},N`),
  os5000: ({ headingDeg, rollDeg, pitchDeg }) =>
    formatSentence(`C${degrees(headingDeg, 1)}P${tenths(pitchDeg)}R${tenths(rollDeg)}T21.0`),
  witmotion: ({ headingDeg, rollDeg, pitchDeg, fieldUt, forceMps2, ratesDegps }) =>
    Uint8Array.from([
      ...witMotionFrame(0x51, witMotionCounts(forceMps2, COUNTS_PER_MPS2)),
      ...witMotionFrame(0x52, witMotionCounts(ratesDegps, COUNTS_PER_DEGPS)),
      ...witMotionFrame(0x53, witMotionAngles([rollDeg, pitchDeg, headingDeg])),
      ...witMotionFrame(0x54, witMotionCounts(fieldUt, COUNTS_PER_UT)),
    ]),
  gy26: ({ headingDeg }) =>
    Uint8Array.from(withSum([...`\r\n${degrees(headingDeg, 1).padStart(5, '0')}`].map((each) => each.charCodeAt(0)))),
  text: ({ headingDeg }) => `Heading: ${degrees(headingDeg, 2)}\r\n`,
} satisfies Record<string, (reading: CompassReading) => string | Uint8Array>;

export type CompassFormat = keyof typeof COMPASS_MESSAGES;
