export interface SpeedUnit {
  label: string;
  perMps: number;
}

export const SPEED_UNITS = {
  mps: { label: 'm/s', perMps: 1 },
  kmh: { label: 'km/h', perMps: 3.6 },
  mph: { label: 'mph', perMps: 3600 / 1609.344 },
  knots: { label: 'kn', perMps: 3600 / 1852 },
} as const satisfies Record<string, SpeedUnit>;

export type SpeedUnitName = keyof typeof SPEED_UNITS;
export const SPEED_UNIT_NAMES = Object.keys(SPEED_UNITS) as SpeedUnitName[];
