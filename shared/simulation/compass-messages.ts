import type { Vector3 } from '../gnss/geodesy.ts';
import { formatSentence } from '../protocols/nmea/sentence.ts';
import { wrap180Deg, wrap360Deg } from '../series/angles.ts';

export interface CompassReading {
  headingDeg: number;
  /** Forward, right and down. */
  fieldUt: Vector3;
}

const COUNTS_PER_UT = 100;

const signed = (value: number, digits: number, decimals: number): string =>
  (value < 0 ? '-' : '+') +
  Math.abs(value)
    .toFixed(decimals)
    .padStart(digits + 1 + decimals, '0');

/** Rounded before it is wrapped, so that 359.97° is written 0.0 and not 360.0. */
const degrees = (headingDeg: number, decimals: number): string =>
  wrap360Deg(Number(headingDeg.toFixed(decimals))).toFixed(decimals);

function withSum(bytes: number[]): number[] {
  return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 0xff];
}

function witMotionFrame(type: number, values: Vector3): number[] {
  const words = [...values.map(Math.round), 0];
  return withSum([0x55, type, ...words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff])]);
}

/** What a level compass of each kind sends. */
export const COMPASS_MESSAGES = {
  hdg: ({ headingDeg }) => formatSentence(`HCHDG,${degrees(headingDeg, 2)},,,,`),
  vectornav: ({ headingDeg, fieldUt }) =>
    formatSentence(
      `VNYMR,${signed(wrap180Deg(headingDeg), 3, 3)},+000.000,+000.000,` +
        `${fieldUt.map((axisUt) => signed(axisUt / 100, 2, 4)).join(',')},` +
        '+00.000,+00.000,-09.807,+00.000000,+00.000000,+00.000000',
    ),
  hmr3000: ({ headingDeg }) => formatSentence(`PTNTHPR,${degrees(headingDeg, 1)},N,0.0,N,0.0,N`),
  os5000: ({ headingDeg }) => formatSentence(`C${degrees(headingDeg, 1)}P0.0R0.0T21.0`),
  witmotion: ({ headingDeg, fieldUt: [forward, right, down] }) =>
    Uint8Array.from([
      ...witMotionFrame(0x53, [0, 0, (wrap180Deg(-headingDeg) * 32768) / 180]),
      ...witMotionFrame(0x54, [right * COUNTS_PER_UT, forward * COUNTS_PER_UT, -down * COUNTS_PER_UT]),
    ]),
  gy26: ({ headingDeg }) =>
    Uint8Array.from(withSum([...`\r\n${degrees(headingDeg, 1).padStart(5, '0')}`].map((each) => each.charCodeAt(0)))),
  text: ({ headingDeg }) => `Heading: ${degrees(headingDeg, 2)}\r\n`,
} satisfies Record<string, (reading: CompassReading) => string | Uint8Array>;

export type CompassFormat = keyof typeof COMPASS_MESSAGES;
