import { glonassAheadOfGpsS, glonassDateToUtcS } from '../../decode/protocols/navigation/broadcast-time.ts';
import type { GlonassMessage } from '../../decode/protocols/navigation/glonass-message.ts';
import {
  type KeplerMessage,
  type KeplerSystem,
  TIME_SCALES,
} from '../../decode/protocols/navigation/kepler-message.ts';
import type { GlonassEphemeris, KeplerEphemeris } from '../../gnss/ephemeris.ts';
import { addSeconds, DAY_S, gpsToUtcS } from '../../gnss/time.ts';

const FOUR_YEARS_DAYS = 1461;

/** `week` is the GPS week of transmission. Angles and weeks wrap as they are written. */
export function keplerFields(orbit: KeplerEphemeris, week: number): KeplerMessage {
  const { firstGpsWeek, lagS } = TIME_SCALES[orbit.satellite[0] as KeplerSystem];
  const toe = addSeconds(orbit.toe, -lagS).towS;
  return {
    week: week - firstGpsWeek,
    health: orbit.healthy ? 0 : 1,
    iod: orbit.issueOfData,
    toc: toe,
    toe,
    af0: orbit.clockBiasS,
    af1: orbit.clockDriftSps,
    af2: orbit.clockDriftRateSps2,
    tgd: orbit.groupDelayS,
    sqrtA: orbit.sqrtSemiMajorAxisSqrtM,
    e: orbit.eccentricity,
    i0: orbit.inclinationRad,
    iDot: orbit.inclinationRateRadps,
    node: orbit.ascendingNodeRad,
    nodeDot: orbit.ascendingNodeRateRadps,
    perigee: orbit.perigeeRad,
    m0: orbit.meanAnomalyRad,
    deltaN: orbit.meanMotionCorrectionRadps,
    cuc: orbit.cucRad,
    cus: orbit.cusRad,
    crc: orbit.crcM,
    crs: orbit.crsM,
    cic: orbit.cicRad,
    cis: orbit.cisRad,
  };
}

/** `frameS` is the start of the frame in GLONASS time, from any midnight. */
export function glonassFields(orbit: GlonassEphemeris, frameS: number): GlonassMessage {
  const [x, y, z] = orbit.positionM;
  const [vx, vy, vz] = orbit.velocityMps;
  const [ax, ay, az] = orbit.lunisolarAccelerationMps2;
  const daysSince1996 = Math.floor((gpsToUtcS(orbit.toe) - glonassDateToUtcS(1, 1, 0)) / DAY_S);
  return {
    slot: Number(orbit.satellite.slice(1)),
    bn: orbit.healthy ? 0 : 1,
    ln: 0,
    tkHours: (frameS % DAY_S) - (frameS % 3600),
    tkRest: frameS % 3600,
    tb: (orbit.toe.towS + glonassAheadOfGpsS(orbit.toe)) % DAY_S,
    day: (daysSince1996 % FOUR_YEARS_DAYS) + 1,
    gamma: orbit.clockDriftSps,
    tau: -orbit.clockBiasS,
    ...{ x, y, z, vx, vy, vz, ax, ay, az },
  };
}
