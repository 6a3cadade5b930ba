import { BEIDOU_LAG_S, type GlonassEphemeris, type KeplerEphemeris } from '../../../gnss/ephemeris.ts';
import type { Vector3 } from '../../../gnss/geodesy.ts';
import { addSeconds, type GpsTime, WEEK_S } from '../../../gnss/time.ts';

/** A QZSS satellite sends either L1C/A or L1C/B, and always marks the other as unhealthy. */
const QZSS_HEALTH_BITS = 0b101110;
const GALILEO_CLOCK_FOR_E5B_BIT = 1 << 9;
const M_PER_KM = 1000;

/** `values` are the record's numbers in their order, three from its first line and four from each further one. */
export function keplerEphemeris(satellite: string, toc: GpsTime, values: number[]): KeplerEphemeris {
  // Writers disagree on how to count the week, so the reference time is taken as the one nearest the record's date.
  const aheadS = values[11] + (satellite[0] === 'C' ? BEIDOU_LAG_S : 0) - toc.towS;
  const forE5b = satellite[0] === 'E' && (values[20] & GALILEO_CLOCK_FOR_E5B_BIT) !== 0;
  return {
    kind: 'kepler',
    satellite,
    healthy: (satellite[0] === 'J' ? values[24] & QZSS_HEALTH_BITS : values[24]) === 0,
    toc,
    toe: addSeconds(toc, aheadS - WEEK_S * Math.round(aheadS / WEEK_S)),
    clockBiasS: values[0],
    clockDriftSps: values[1],
    clockDriftRateSps2: values[2],
    issueOfData: values[3],
    crsM: values[4],
    meanMotionCorrectionRadps: values[5],
    meanAnomalyRad: values[6],
    cucRad: values[7],
    eccentricity: values[8],
    cusRad: values[9],
    sqrtSemiMajorAxisSqrtM: values[10],
    cicRad: values[12],
    ascendingNodeRad: values[13],
    cisRad: values[14],
    inclinationRad: values[15],
    crcM: values[16],
    perigeeRad: values[17],
    ascendingNodeRateRadps: values[18],
    inclinationRateRadps: values[19],
    groupDelayS: values[forE5b ? 26 : 25] || 0,
  };
}

export function glonassEphemeris(satellite: string, toe: GpsTime, values: number[]): GlonassEphemeris {
  const vector = (first: number): Vector3 => [
    values[first] * M_PER_KM,
    values[first + 4] * M_PER_KM,
    values[first + 8] * M_PER_KM,
  ];
  return {
    kind: 'glonass',
    satellite,
    healthy: values[6] === 0,
    toe,
    toc: toe,
    clockBiasS: values[0],
    clockDriftSps: values[1],
    clockDriftRateSps2: 0,
    // Some writers give a negative channel as an unsigned byte.
    channel: values[10] > 127 ? values[10] - 256 : values[10],
    positionM: vector(3),
    velocityMps: vector(4),
    lunisolarAccelerationMps2: vector(5),
  };
}
