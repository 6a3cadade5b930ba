import type { GnssSystem } from '../../../gnss/observation.ts';

const CIVIL = { 2: '1C', 15: '2S', 16: '2L', 17: '2X', 22: '5I', 23: '5Q', 24: '5X', 30: '1S', 31: '1L', 32: '1X' };
const GALILEO_E1_E6 = { 2: '1C', 3: '1A', 4: '1B', 5: '1X', 6: '1Z', 8: '6C', 9: '6A', 10: '6B', 11: '6X', 12: '6Z' };
const GALILEO_E5 = { 14: '7I', 15: '7Q', 16: '7X', 18: '8I', 19: '8Q', 20: '8X', 22: '5I', 23: '5Q', 24: '5X' };
const BEIDOU_2 = { 2: '2I', 3: '2Q', 4: '2X', 8: '6I', 9: '6Q', 10: '6X', 14: '7I', 15: '7Q', 16: '7X' };
const BEIDOU_3 = { 22: '5D', 23: '5P', 24: '5X', 25: '7D', 26: '7P', 27: '7Z', 30: '1D', 31: '1P', 32: '1X' };

/** RINEX codes by the signal's number in an MSM, 1 to 32. */
export const MSM_SIGNALS: Record<GnssSystem, Partial<Record<number, string>>> = {
  G: { ...CIVIL, 3: '1P', 4: '1W', 8: '2C', 9: '2P', 10: '2W' },
  J: { ...CIVIL, 9: '6S', 10: '6L', 11: '6X' },
  E: { ...GALILEO_E1_E6, ...GALILEO_E5 },
  C: { ...BEIDOU_2, ...BEIDOU_3 },
  R: { 2: '1C', 3: '1P', 8: '2C', 9: '2P' },
};
