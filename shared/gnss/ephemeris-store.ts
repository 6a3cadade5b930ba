import type { Ephemeris } from './ephemeris.ts';
import type { SatelliteId } from './observation.ts';
import { type GpsTime, secondsBetween } from './time.ts';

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
  /** How many different ephemerides are held. */
  size = 0;
  private readonly bySatellite = new Map<SatelliteId, Ephemeris[]>();

  /** Repeats and impossible orbits are dropped. A repeat that declares the satellite unhealthy is believed. */
  add(ephemeris: Ephemeris): void {
    if (!isPossible(ephemeris)) return;
    const held = this.bySatellite.get(ephemeris.satellite) ?? [];
    this.bySatellite.set(ephemeris.satellite, held);
    const index = firstIndexFrom(held, ephemeris.toe);
    if (index === held.length || secondsBetween(held[index].toe, ephemeris.toe) !== 0) {
      held.splice(index, 0, ephemeris);
      this.size++;
    } else if (!ephemeris.healthy) held[index] = ephemeris;
  }

  /** The ephemeris nearest in time. Undefined if there is none, if it is stale, or if the satellite is unhealthy. */
  find(satellite: SatelliteId, time: GpsTime): Ephemeris | undefined {
    const held = this.bySatellite.get(satellite);
    if (!held) return undefined;
    const index = firstIndexFrom(held, time);
    const sinceEarlierS = index > 0 ? secondsBetween(held[index - 1].toe, time) : Number.POSITIVE_INFINITY;
    const untilLaterS = index < held.length ? secondsBetween(time, held[index].toe) : Number.POSITIVE_INFINITY;
    const nearest = held[sinceEarlierS <= untilLaterS ? index - 1 : index];
    const fresh = Math.min(sinceEarlierS, untilLaterS) <= VALIDITY_S[satellite[0]] + GRACE_S;
    return fresh && nearest.healthy ? nearest : undefined;
  }

  all(): Ephemeris[] {
    return [...this.bySatellite.values()].flat();
  }
}

function firstIndexFrom(held: Ephemeris[], time: GpsTime): number {
  let low = 0;
  let high = held.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (secondsBetween(held[middle].toe, time) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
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
