import { metresPerDegree } from '../../../../../shared/gnss/geodesy.ts';
import { RawReceiver } from '../../../../../shared/simulation/raw/raw-receiver.ts';

/** Three minutes before the end of a GPS week, so that every system renews its ephemeris soon after. */
export const START_UTC_S = Date.parse('2024-03-16T23:56:42Z') / 1000;
export const VELOCITY = { veMps: 12, vnMps: -5, vuMps: 0 };

/** The bytes of each epoch of a steady drive, near enough to Asia to see BeiDou's geostationary satellites and QZSS. */
export function simulatedEpochs(count, stepS, options = {}) {
  const receiver = new RawReceiver({ seed: 1, startUtcS: START_UTC_S, ...options });
  const place = { latDeg: 30, lonDeg: 116, heightM: 0 };
  return Array.from({ length: count }, (_, i) => {
    const bytes = receiver.epoch({ utcS: START_UTC_S + i * stepS, ...place, ...VELOCITY });
    const scale = metresPerDegree(place.latDeg);
    place.latDeg += (VELOCITY.vnMps * stepS) / scale.north;
    place.lonDeg += (VELOCITY.veMps * stepS) / scale.east;
    return bytes;
  });
}
