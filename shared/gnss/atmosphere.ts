import { RAD_PER_DEG } from '../math/series/angles.ts';
import type { Geodetic } from './geodesy.ts';
import { DAY_S } from './time.ts';

/** A standard atmosphere at sea level, and how fast each part thins with height. */
const DRY_DELAY_M = 2.3;
const DRY_SCALE_HEIGHT_M = 8200;
const WET_DELAY_M = 0.12;
const WET_SCALE_HEIGHT_M = 2000;
const LOWEST_HEIGHT_M = -500;

/** The shape of the broadcast ionosphere model (IS-GPS-200, figure 20-4), with a middling amplitude and period. */
const NIGHT_DELAY_M = 1.5;
const AFTERNOON_EXCESS_M = 3.5;
const PEAK_LOCAL_TIME_S = 50400;
const DAYTIME_PERIOD_S = 100000;
/** The Earth's radius over that of a thin shell 350 km up. */
const SHELL_RATIO = 6371 / 6721;

export function troposphereZenithDelayM(heightM: number): number {
  const aboveM = Math.max(heightM, LOWEST_HEIGHT_M);
  return DRY_DELAY_M * Math.exp(-aboveM / DRY_SCALE_HEIGHT_M) + WET_DELAY_M * Math.exp(-aboveM / WET_SCALE_HEIGHT_M);
}

/** Slant delay over zenith delay (Black and Eisner 1984). */
export function troposphereMapping(sinElevation: number): number {
  return 1.001 / Math.sqrt(0.002001 + sinElevation * sinElevation);
}

/** The derivative of `troposphereMapping`, given its value. */
export function troposphereMappingSlope(sinElevation: number, mapping: number): number {
  return -sinElevation * mapping * mapping * mapping * (1 / 1.001 ** 2);
}

/** A typical delay on L1. It is good to about half its size, and serves the position only. */
export function ionosphereZenithDelayM(place: Geodetic, towS: number): number {
  const localTimeS = (towS + (place.lonDeg / 360 + 1) * DAY_S) % DAY_S;
  const phaseRad = (360 * RAD_PER_DEG * (localTimeS - PEAK_LOCAL_TIME_S)) / DAYTIME_PERIOD_S;
  return NIGHT_DELAY_M + AFTERNOON_EXCESS_M * Math.max(0, Math.cos(phaseRad));
}

export function ionosphereMapping(sinElevation: number): number {
  return 1 / Math.sqrt(1 - SHELL_RATIO * SHELL_RATIO * (1 - sinElevation * sinElevation));
}
