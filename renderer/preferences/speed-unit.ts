import { computed } from '@preact/signals';
import { z } from 'zod';
import { preference } from './preference.ts';

export const SPEED_UNITS = {
  mps: { label: 'm/s', perMps: 1 },
  kmh: { label: 'km/h', perMps: 3.6 },
  mph: { label: 'mph', perMps: 3600 / 1609.344 },
  knots: { label: 'kn', perMps: 3600 / 1852 },
} as const;

export type SpeedUnitName = keyof typeof SPEED_UNITS;

export const SPEED_UNIT_NAMES = Object.keys(SPEED_UNITS) as SpeedUnitName[];

export const speedUnitName = preference('speedUnit', z.enum(SPEED_UNIT_NAMES), 'mps');
export const speedUnit = computed(() => SPEED_UNITS[speedUnitName.value]);

/** In the user's unit, without its label. */
export function speedText(speedMps: number, decimals = 1): string {
  return Number.isNaN(speedMps) ? '–' : (speedMps * speedUnit.value.perMps).toFixed(decimals);
}

export function nextSpeedUnit(): void {
  const names = SPEED_UNIT_NAMES;
  speedUnitName.value = names[(names.indexOf(speedUnitName.value) + 1) % names.length];
}
