export const MPS_PER_UNIT: Record<string, number> = {
  'm/s': 1,
  'km/h': 1 / 3.6,
  knots: 1852 / 3600,
  mph: 0.44704,
  'ft/s': 0.3048,
  'cm/s': 0.01,
  'mm/s': 0.001,
  centiknots: 18.52 / 3600,
  milliknots: 1.852 / 3600,
  'km/h*100': 0.01 / 3.6,
  'km/h*1000': 0.001 / 3.6,
};

/** Under half the 9% between km/h and ft/s, the two nearest units. */
export const UNIT_TOLERANCE = 0.045;

/** The unit of a number of which one is this many m/s. */
export function speedUnitOf(mpsPerUnit: number): string | undefined {
  return Object.keys(MPS_PER_UNIT).find((unit) => Math.abs(Math.log(mpsPerUnit / MPS_PER_UNIT[unit])) < UNIT_TOLERANCE);
}
