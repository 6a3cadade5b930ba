import { computed, signal } from '@preact/signals';
import { z } from 'zod';
import { preference } from './preference.ts';

/** The tokens of styles/tokens.css that a canvas needs. Colours are #rrggbb, and `band` is #rrggbbaa. */
const PAGE_TOKENS = ['font', 'surface', 'grid', 'borderStrong', 'text', 'textMuted'] as const;
const DATA_TOKENS = [
  'azimuth',
  'heading',
  'difference',
  'predicted',
  'band',
  'warning',
  'warningSoft',
  'simulated',
] as const;

export type Palette = Record<(typeof PAGE_TOKENS | typeof DATA_TOKENS)[number], string>;

const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(darkQuery.matches);
darkQuery.addEventListener('change', () => {
  systemIsDark.value = darkQuery.matches;
});

export const themeChoice = preference('theme', z.enum(['system', 'light', 'dark']), 'system');

export const theme = computed(() => {
  if (themeChoice.value !== 'system') return themeChoice.value;
  return systemIsDark.value ? 'dark' : 'light';
});

theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});

export const palette = computed((): Palette => {
  document.documentElement.dataset.theme = theme.value;
  const style = getComputedStyle(document.documentElement);
  const read = (name: string): string => style.getPropertyValue(`--${name.replace(/[A-Z]/, '-$&').toLowerCase()}`);
  return Object.fromEntries([...PAGE_TOKENS, ...DATA_TOKENS].map((name) => [name, longHex(read(name))])) as Palette;
});

export function toggleTheme(): void {
  themeChoice.value = theme.value === 'dark' ? 'light' : 'dark';
}

/** The build shortens #ffffff to #fff, to which no opacity can be appended. */
function longHex(value: string): string {
  return value.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
}
