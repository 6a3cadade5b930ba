import type { GnssSystem, SatelliteId } from '../../../gnss/observation.ts';

function numbered(system: GnssSystem, count: number): (SatelliteId | undefined)[] {
  const names = Array.from({ length: count }, (_, index) => `${system}${String(index + 1).padStart(2, '0')}`);
  // Property keys are interned, which makes the solver's comparisons and look-ups by name fast.
  return [undefined, ...Object.keys(Object.fromEntries(names.map((name) => [name, true])))];
}

/** By system, then by the satellite's number in it. Undefined if the system has no such satellite. */
export const SATELLITE_IDS: Record<GnssSystem, readonly (SatelliteId | undefined)[]> = {
  G: numbered('G', 32),
  E: numbered('E', 36),
  C: numbered('C', 63),
  R: numbered('R', 31),
  J: numbered('J', 10),
};
