import type { ColourRole } from '../../shared/output/charts/plotting/chart-definition.ts';
import { type Palette, theme } from '../preferences/theme.ts';

/** The levels run from cool and faint to warm and strong, so they keep their order without hue. */
const OWN_COLOURS = {
  difference: { light: '#3b4a9c', dark: '#b3bcff' },
  refined: { light: '#d1551a', dark: '#ff9a62' },
  prediction: { light: '#128577', dark: '#4fd1c0' },
  muted: { light: '#a9b3c0', dark: '#4c5a6c' },
  level1: { light: '#8fc0e4', dark: '#2f5f8c' },
  level2: { light: '#2f80c0', dark: '#6cb6ff' },
  level3: { light: '#e5a50f', dark: '#f0c040' },
  level4: { light: '#d1551a', dark: '#ff8442' },
  level5: { light: '#5c0d36', dark: '#ffd9f0' },
};

export function roleColour(role: ColourRole, colours: Palette): string {
  const colour = { ...colours, speed: colours.predicted, reference: colours.text, ...OWN_COLOURS }[role];
  return typeof colour === 'string' ? colour : colour[theme.peek()];
}
