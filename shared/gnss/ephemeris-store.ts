import { firstIndexFrom } from '../math/series/sampling.ts';
import type { Ephemeris } from './ephemeris.ts';
import type { SatelliteId } from './observation.ts';
import { type GpsTime, WEEK_S } from './time.ts';

const HOUR_S = 3600;
/** How far from its reference time an ephemeris is used, by system. */
const VALIDITY_S: Record<string, number> = {
  G: 2 * HOUR_S,
  J: 2 * HOUR_S,
  E: 4 * HOUR_S,
  C: 4 * HOUR_S,
  R: HOUR_S / 2,
};
/** An ephemeris is first broadcast exactly at the limit of its validity, and receiver clocks are a little off. */
const GRACE_S = 60;
/** From below the GLONASS orbits to above the QZSS apogee. */
const LEAST_RADIUS_M = 2e7;
const GREATEST_RADIUS_M = 5e7;
const GREATEST_ECCENTRICITY = 0.3;
const GREATEST_CLOCK_BIAS_S = 0.1;

/** The broadcast ephemerides seen so far, from any mix of sources and in any order. */
export class EphemerisStore {
  /** Grows whenever an answer of `find` may have changed. */
  revision = 0;
  private readonly bySatellite = new Map<SatelliteId, { toesS: number[]; held: Ephemeris[]; validityS: number }>();

  /** Repeats and impossible orbits are dropped. A repeat that declares the satellite unhealthy is believed. */
  add(ephemeris: Ephemeris): void {
    if (!isPossible(ephemeris)) return;
    const { satellite, toe } = ephemeris;
    const own = this.bySatellite.get(satellite) ?? { toesS: [], held: [], validityS: VALIDITY_S[satellite[0]] };
    this.bySatellite.set(satellite, own);
    const index = firstIndexFrom(own.toesS, gpsSeconds(toe));
    if (own.toesS[index] !== gpsSeconds(toe)) {
      own.toesS.splice(index, 0, gpsSeconds(toe));
      own.held.splice(index, 0, ephemeris);
    } else if (!ephemeris.healthy) own.held[index] = ephemeris;
    this.revision++;
  }

  /** The ephemeris nearest in time. Undefined if there is none, if it is stale, or if the satellite is unhealthy. */
  find(satellite: SatelliteId, time: GpsTime): Ephemeris | undefined {
    const own = this.bySatellite.get(satellite);
    if (!own) return undefined;
    const { toesS, held, validityS } = own;
    const timeS = gpsSeconds(time);
    let index = Math.min(firstIndexFrom(toesS, timeS), toesS.length - 1);
    if (index > 0 && timeS - toesS[index - 1] <= toesS[index] - timeS) index--;
    return Math.abs(timeS - toesS[index]) <= validityS + GRACE_S && held[index].healthy ? held[index] : undefined;
  }

  all(): Ephemeris[] {
    return [...this.bySatellite.values()].flatMap(({ held }) => held);
  }
}

function gpsSeconds({ week, towS }: GpsTime): number {
  return week * WEEK_S + towS;
}

function isPossible(ephemeris: Ephemeris): boolean {
  const numbers = [ephemeris.toe, ephemeris.toc, ephemeris].flatMap((part) => Object.values(part).flat());
  if (numbers.some((value) => typeof value === 'number' && !Number.isFinite(value))) return false;
  if (Math.abs(ephemeris.clockBiasS) > GREATEST_CLOCK_BIAS_S) return false;
  if (ephemeris.kind === 'kepler' && ephemeris.eccentricity > GREATEST_ECCENTRICITY) return false;
  const radiusM =
    ephemeris.kind === 'kepler' ? ephemeris.sqrtSemiMajorAxisSqrtM ** 2 : Math.hypot(...ephemeris.positionM);
  return radiusM > LEAST_RADIUS_M && radiusM < GREATEST_RADIUS_M;
}
