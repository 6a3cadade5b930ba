import { computed } from '@preact/signals';
import { z } from 'zod';
import { SPEED_UNIT_NAMES, SPEED_UNITS } from '../../shared/math/series/speed-units.ts';
import { preference } from './preference.ts';

export const speedUnitName = preference('speedUnit', z.enum(SPEED_UNIT_NAMES), 'mps');
export const speedUnit = computed(() => SPEED_UNITS[speedUnitName.value]);

/** In the user's unit, without its label. */
export function speedText(speedMps: number, decimals = 1): string {
  return Number.isNaN(speedMps) ? '–' : (speedMps * speedUnit.value.perMps).toFixed(decimals);
}

export function speedWithUnit(speedMps: number, decimals = 1): string {
  return `${speedText(speedMps, decimals)} ${speedUnit.value.label}`;
}

export function nextSpeedUnit(): void {
  const names = SPEED_UNIT_NAMES;
  speedUnitName.value = names[(names.indexOf(speedUnitName.value) + 1) % names.length];
}
