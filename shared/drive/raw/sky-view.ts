import { isAboveMask, type TrackedSky } from '../../gnss/solver/tracked-sky.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import type { SkySatellite } from '../../model/sink.ts';

/** The satellites of the latest epoch that have an ephemeris, each with its strongest signal. */
export function skyView({ signals }: TrackedSky): SkySatellite[] {
  const view: SkySatellite[] = [];
  for (const { satellite, cn0DbHz } of signals) {
    const last = view.at(-1);
    if (last?.satellite === satellite.id) last.cn0DbHz = Math.max(last.cn0DbHz, cn0DbHz);
    else {
      const { east, north, up } = satellite.now;
      const azimuthDeg = wrap360Deg(Math.atan2(east, north) * DEG_PER_RAD);
      const elevationDeg = Math.asin(up) * DEG_PER_RAD;
      view.push({ satellite: satellite.id, azimuthDeg, elevationDeg, cn0DbHz, used: isAboveMask(satellite.now) });
    }
  }
  return view;
}
