import { BEIDOU_LAG_S, type KeplerEphemeris } from '../../../gnss/ephemeris.ts';
import type { GnssSystem, SatelliteId } from '../../../gnss/observation.ts';
import { addSeconds, type GpsTime, secondsBetween, WEEK_S } from '../../../gnss/time.ts';
import { signed, unsigned } from '../bits/bit-layout.ts';
import { nearestTime, unwrapNear } from './broadcast-time.ts';

export type KeplerSystem = Exclude<GnssSystem, 'R'>;

export const SEMICIRCLE_RAD = Math.PI;
/** A reference time lies within this of the time when its message was sent. */
export const LONGEST_TOE_LEAD_S = 4 * 3600;

/** GPS and QZSS (IS-GPS-200, tables 20-I and 20-III). RTCM keeps each system's widths and scales. */
export const GPS_FIELDS = {
  week: unsigned(10),
  health: unsigned(6),
  iod: unsigned(8),
  toc: unsigned(16, 16),
  toe: unsigned(16, 16),
  af0: signed(22, 2 ** -31),
  af1: signed(16, 2 ** -43),
  af2: signed(8, 2 ** -55),
  tgd: signed(8, 2 ** -31),
  sqrtA: unsigned(32, 2 ** -19),
  e: unsigned(32, 2 ** -33),
  i0: signed(32, 2 ** -31 * SEMICIRCLE_RAD),
  iDot: signed(14, 2 ** -43 * SEMICIRCLE_RAD),
  node: signed(32, 2 ** -31 * SEMICIRCLE_RAD),
  nodeDot: signed(24, 2 ** -43 * SEMICIRCLE_RAD),
  perigee: signed(32, 2 ** -31 * SEMICIRCLE_RAD),
  m0: signed(32, 2 ** -31 * SEMICIRCLE_RAD),
  deltaN: signed(16, 2 ** -43 * SEMICIRCLE_RAD),
  cuc: signed(16, 2 ** -29),
  cus: signed(16, 2 ** -29),
  crc: signed(16, 2 ** -5),
  crs: signed(16, 2 ** -5),
  cic: signed(16, 2 ** -29),
  cis: signed(16, 2 ** -29),
};

/** Where the Galileo OS SIS ICD differs from GPS. The health bits are those of I/NAV: E5b, then E1. */
export const GALILEO_FIELDS = {
  ...GPS_FIELDS,
  week: unsigned(12),
  iod: unsigned(10),
  toc: unsigned(14, 60),
  toe: unsigned(14, 60),
  af0: signed(31, 2 ** -34),
  af1: signed(21, 2 ** -46),
  af2: signed(6, 2 ** -59),
  tgd: signed(10, 2 ** -32),
};

/** Where the BeiDou B1I ICD differs from GPS. */
export const BEIDOU_FIELDS = {
  ...GPS_FIELDS,
  week: unsigned(13),
  health: unsigned(1),
  iod: unsigned(5),
  toc: unsigned(17, 8),
  toe: unsigned(17, 8),
  af0: signed(24, 2 ** -33),
  af1: signed(22, 2 ** -50),
  af2: signed(11, 2 ** -66),
  tgd: signed(10, 1e-10),
  cuc: signed(18, 2 ** -31),
  cus: signed(18, 2 ** -31),
  crc: signed(18, 2 ** -6),
  crs: signed(18, 2 ** -6),
  cic: signed(18, 2 ** -31),
  cis: signed(18, 2 ** -31),
};

/** The fields under the symbols of the specifications, in SI units and on the system's own time scale. */
export type KeplerMessage = Record<keyof typeof GPS_FIELDS, number>;

export const TIME_SCALES: Record<KeplerSystem, { firstGpsWeek: number; weeks: number; lagS: number }> = {
  G: { firstGpsWeek: 0, weeks: 1024, lagS: 0 },
  J: { firstGpsWeek: 0, weeks: 1024, lagS: 0 },
  E: { firstGpsWeek: 1024, weeks: 4096, lagS: 0 },
  C: { firstGpsWeek: 1356, weeks: 8192, lagS: BEIDOU_LAG_S },
};

/** A QZSS satellite sends either L1 C/A or L1 C/B, and flags the other as unhealthy. */
const QZSS_HEALTH_MASK = 0b101110;
/** The root of the Earth's radius. Some receivers send zeros for a satellite that they know nothing about. */
const LEAST_SQRT_A = 2525;

/** The reference time in the week that the message states, whose rollovers are counted from `near`. */
export function statedToe(system: KeplerSystem, message: KeplerMessage, near: GpsTime): GpsTime {
  const { firstGpsWeek, weeks, lagS } = TIME_SCALES[system];
  const week = unwrapNear(firstGpsWeek + message.week, weeks, near.week);
  return addSeconds({ week, towS: message.toe }, lagS);
}

/** The week is that of transmission, which around Saturday midnight is not always that of the reference time. */
function datedToe(system: KeplerSystem, message: KeplerMessage, now: GpsTime): GpsTime {
  const stated = statedToe(system, message, now);
  const nearTurnOfWeek = Math.min(message.toe, WEEK_S - message.toe) <= LONGEST_TOE_LEAD_S;
  const aWeekOff = Math.abs(Math.abs(secondsBetween(now, stated)) - WEEK_S) <= LONGEST_TOE_LEAD_S;
  return nearTurnOfWeek && aWeekOff ? nearestTime(stated.towS, now) : stated;
}

/** Null if the message holds no orbit. */
export function keplerEphemeris(satellite: SatelliteId, message: KeplerMessage, now: GpsTime): KeplerEphemeris | null {
  if (message.sqrtA < LEAST_SQRT_A) return null;
  const system = satellite[0] as KeplerSystem;
  const toe = datedToe(system, message, now);
  return {
    kind: 'kepler',
    satellite,
    healthy: (system === 'J' ? message.health & QZSS_HEALTH_MASK : message.health) === 0,
    toe,
    toc: nearestTime(message.toc + TIME_SCALES[system].lagS, toe),
    clockBiasS: message.af0,
    clockDriftSps: message.af1,
    clockDriftRateSps2: message.af2,
    issueOfData: message.iod,
    groupDelayS: message.tgd,
    sqrtSemiMajorAxisSqrtM: message.sqrtA,
    eccentricity: message.e,
    inclinationRad: message.i0,
    inclinationRateRadps: message.iDot,
    ascendingNodeRad: message.node,
    ascendingNodeRateRadps: message.nodeDot,
    perigeeRad: message.perigee,
    meanAnomalyRad: message.m0,
    meanMotionCorrectionRadps: message.deltaN,
    cucRad: message.cuc,
    cusRad: message.cus,
    crcM: message.crc,
    crsM: message.crs,
    cicRad: message.cic,
    cisRad: message.cis,
  };
}
