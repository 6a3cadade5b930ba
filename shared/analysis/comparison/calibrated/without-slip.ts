import { DEG_PER_RAD, RAD_PER_DEG } from '../../../math/series/angles.ts';
import type { Track } from '../../../model/track.ts';
import type { Slip } from '../../types/analysis.ts';
import { type TimedAzimuths, turnRatesDegps } from './motion-pairs.ts';

export const NO_SLIP: Slip = { current: null, leverArmM: null };

/** Short, as the slip follows the turn rate of the moment. */
const RATE_REACH_S = 1;

/** The azimuth of the vehicle's turning point through the water. Left in, these would be fitted as deviation and lag. */
export function withoutSlip(track: Track, { current, leverArmM }: Slip): TimedAzimuths {
  if (!current && !leverArmM) return track;
  const { length, timeS, speedMps } = track;
  const { eastMps = 0, northMps = 0 } = current ?? {};
  const ratesDegps = leverArmM ? turnRatesDegps(track, timeS, RATE_REACH_S) : null;
  const azimuthDeg = track.azimuthDeg.map((deg, i) => {
    const [sin, cos] = [Math.sin(deg * RAD_PER_DEG), Math.cos(deg * RAD_PER_DEG)];
    const sidewaysMps = (leverArmM ?? 0) * (ratesDegps?.[i] || 0) * RAD_PER_DEG;
    const east = speedMps[i] * sin - sidewaysMps * cos - eastMps;
    const north = speedMps[i] * cos + sidewaysMps * sin - northMps;
    return Math.atan2(east, north) * DEG_PER_RAD;
  });
  return { length, timeS, azimuthDeg };
}
