import type { Deviation } from '../compass/profile/profile.ts';
import type { CompassFormat } from './compass-messages.ts';

/** What the driver aims at for a while. A negative speed is reversing; a positive turn is to the right. */
export interface Leg {
  durationS: number;
  speedMps: number;
  turnRateDegps: number;
  /** Only a multirotor can. */
  rightMps?: number;
  climbMps?: number;
}

/** The truth that a simulation is made from, and that an analysis should find. */
export interface Scenario {
  /** Per horizontal axis, while moving. */
  sigmaVelocityMps: number;
  sigmaMagDeg: number;
  biasDeg: number;
  /** Positive when the GNSS is late. */
  latencyS: number;
  deviation: Deviation;
  /** Forward, right and down. */
  hardIronUt: [number, number, number?];
  /** The device makes its heading from that field. Otherwise the iron shows in the field vector only. */
  ironInHeading: boolean;
  /** Of the gyro in a compass that has one: about the vertical, and per sample and axis. */
  gyroBiasDegps: number;
  sigmaGyroDegps: number;
  start: { utcS: number; latDeg: number; lonDeg: number; heightM: number };
  platform: 'car' | 'multirotor';
  /** How far a car sways each way, after its rest. A multirotor leans as it must. */
  rollDeg: number;
  pitchDeg: number;
  /** What the compass sends, unless another is asked for. */
  compassFormat: CompassFormat;
  compassRateHz: number;
  restS: number;
  legs: Leg[];
}

const drive = (durationS: number, speedMps: number, turnRateDegps = 0): Leg => ({ durationS, speedMps, turnRateDegps });
const corner = (angleDeg: number, speedMps = 5): Leg =>
  drive(Math.abs(angleDeg) / 15, speedMps, Math.sign(angleDeg) * 15);

/** Li et al. 2017, section 6: an hour at rest in Beijing, then equal legs. Here each leg is one wide circle. */
const PAPER: Scenario = {
  platform: 'car',
  rollDeg: 0,
  pitchDeg: 0,
  compassFormat: 'hdg',
  compassRateHz: 10,
  ironInHeading: false,
  start: { utcS: Date.parse('2017-05-10T01:00:00Z') / 1000, latDeg: 40.07, lonDeg: 116.27, heightM: 45 },
  restS: 3600,
  legs: [drive(600, 5, 0.6), drive(600, 10, 0.6), drive(600, 20, 0.6)],
  sigmaVelocityMps: 0.3,
  sigmaMagDeg: 0.88,
  biasDeg: 0.5,
  latencyS: 0,
  deviation: { bDeg: 0, cDeg: 0, dDeg: 0, eDeg: 0 },
  hardIronUt: [0, 0],
  gyroBiasDegps: 0,
  sigmaGyroDegps: 0.05,
};

const TOWN: Scenario = {
  ...PAPER,
  start: { utcS: Date.parse('2025-06-12T09:00:00Z') / 1000, latDeg: 42.36, lonDeg: -71.09, heightM: -25 },
  restS: 90,
  legs: [
    ...[drive(8, 4), corner(720, 4), drive(6, 4), corner(-360, 4)],
    ...[drive(45, 9), corner(90), drive(40, 12), drive(25, 0)],
    ...[drive(20, 6), corner(-90), drive(35, 5), corner(135), drive(70, 20, 0.4), drive(14, 5), corner(90)],
    ...[drive(30, 10), drive(18, 0), drive(8, -2), drive(6, -2, 10), drive(8, 0)],
    ...[drive(10, 5), corner(60), drive(50, 13, -1), corner(120), drive(60, 19), drive(25, 8, 3), drive(40, 0)],
  ],
  sigmaVelocityMps: 0.08,
  sigmaMagDeg: 0.4,
  biasDeg: 2,
  latencyS: -0.25,
  deviation: { bDeg: 2.5, cDeg: -1.5, dDeg: 0.8, eDeg: 0.4 },
  hardIronUt: [6, -4],
  gyroBiasDegps: 0.3,
  sigmaGyroDegps: 0.1,
};

const slide = (durationS: number, rightMps: number, turnRateDegps = 0): Leg => ({
  ...drive(durationS, 0, turnRateDegps),
  rightMps,
});
const climb = (durationS: number, climbMps: number): Leg => ({ ...drive(durationS, 0), climbMps });
/** Out and back, right and left, and then a turn on the spot. Only acceleration shows the yaw. */
const CROSS = [drive(4, 6), drive(4, -6), slide(4, 5), slide(4, -5), drive(3, 0, 40)];
const CROSSES = [...CROSS, ...CROSS, ...CROSS];
const CIRCLES = [drive(15, 7, 24), drive(15, 7, -24), slide(12, 6, -30)];

const FLIGHT: Scenario = {
  ...TOWN,
  platform: 'multirotor',
  compassFormat: 'vectornav',
  compassRateHz: 50,
  restS: 30,
  legs: [climb(8, 2), ...CROSSES, ...CIRCLES, ...CROSSES, climb(8, -2), drive(10, 0)],
  sigmaVelocityMps: 0.05,
  sigmaMagDeg: 0.3,
  biasDeg: 0,
  latencyS: 0.1,
  deviation: PAPER.deviation,
  hardIronUt: [6, -4, 8],
  ironInHeading: true,
  gyroBiasDegps: 0.1,
};

export const SCENARIOS = { paper: PAPER, town: TOWN, flight: FLIGHT };
export type ScenarioName = keyof typeof SCENARIOS;

/** The rest, and then the legs over and over. */
export function legAt({ restS, legs }: Scenario, elapsedS: number): Omit<Leg, 'durationS'> {
  if (elapsedS < restS) return { speedMps: 0, turnRateDegps: 0 };
  let leftS = (elapsedS - restS) % legs.reduce((sumS, { durationS }) => sumS + durationS, 0);
  for (const leg of legs) {
    leftS -= leg.durationS;
    if (leftS < 0) return leg;
  }
  return legs[0];
}
