import type { SatelliteId } from './observation.ts';

export const SPEED_OF_LIGHT_MPS = 299792458;
export const L1_HZ = 1575.42e6;

/** By system letter and RINEX 3 band. GLONASS bands 1 and 2 are given for channel 0. */
const CARRIERS_HZ: Record<string, Record<string, number>> = {
  G: { 1: L1_HZ, 2: 1227.6e6, 5: 1176.45e6 },
  J: { 1: L1_HZ, 2: 1227.6e6, 5: 1176.45e6, 6: 1278.75e6 },
  E: { 1: L1_HZ, 5: 1176.45e6, 6: 1278.75e6, 7: 1207.14e6, 8: 1191.795e6 },
  C: { 1: L1_HZ, 2: 1561.098e6, 5: 1176.45e6, 6: 1268.52e6, 7: 1207.14e6, 8: 1191.795e6 },
  R: { 1: 1602e6, 2: 1246e6, 3: 1202.025e6, 4: 1600.995e6, 6: 1248.06e6 },
};
const GLONASS_CHANNEL_STEPS_HZ: Record<string, number> = { 1: 562.5e3, 2: 437.5e3 };

/** NaN for an unknown band, and for a GLONASS signal that needs a channel and has none. */
export function wavelengthM(satellite: SatelliteId, signal: string, glonassChannel: number): number {
  const carrierHz = CARRIERS_HZ[satellite[0]]?.[signal[0]] ?? Number.NaN;
  const stepHz = satellite[0] === 'R' ? GLONASS_CHANNEL_STEPS_HZ[signal[0]] : undefined;
  return SPEED_OF_LIGHT_MPS / (stepHz ? carrierHz + stepHz * glonassChannel : carrierHz);
}
