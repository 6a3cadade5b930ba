/** `counts` have no known scale, and are kept as they are. */
export const MICROTESLA_PER_UNIT = { uT: 1, nT: 0.001, mT: 1000, T: 1e6, gauss: 100, mgauss: 0.1, counts: 1 };
export type FieldUnit = keyof typeof MICROTESLA_PER_UNIT;
export const FIELD_UNITS = Object.keys(MICROTESLA_PER_UNIT) as FieldUnit[];
