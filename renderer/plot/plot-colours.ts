import type { ColourRole } from '../../shared/output/charts/plotting/chart-definition.ts';
import { type Palette, theme } from '../preferences/theme.ts';

/** The levels run from cool and faint to warm and strong, so they keep their order without hue. */
const OWN_COLOURS = {
  light: {
    difference: '#3b4a9c',
    refined: '#d1551a',
    prediction: '#128577',
    muted: '#a9b3c0',
    level1: '#8fc0e4',
    level2: '#2f80c0',
    level3: '#e5a50f',
    level4: '#d1551a',
    level5: '#5c0d36',
  },
  dark: {
    difference: '#b3bcff',
    refined: '#ff9a62',
    prediction: '#4fd1c0',
    muted: '#4c5a6c',
    level1: '#2f5f8c',
    level2: '#6cb6ff',
    level3: '#f0c040',
    level4: '#ff8442',
    level5: '#ffd9f0',
  },
};

export function roleColour(role: ColourRole, colours: Palette): string {
  const { azimuth, heading, predicted: speed, text: reference } = colours;
  return { azimuth, heading, speed, reference, ...OWN_COLOURS[theme.peek()] }[role];
}
