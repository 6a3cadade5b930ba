import type { ColourRole } from '../../charts/plotting/chart-definition.ts';
import type { Tone } from '../document/report.ts';

export const INK = {
  text: '#1b2430',
  quiet: '#566273',
  accent: '#14467c',
  rule: '#c5ccd6',
  grid: '#e4e8ee',
  panel: '#f2f5f9',
  paper: '#ffffff',
} as const;

/** No two that share a chart differ only as red from green. */
export const SERIES_COLOURS: Record<ColourRole, string> = {
  azimuth: '#1565b0',
  heading: '#e08a00',
  difference: '#3b4a9c',
  refined: '#d1551a',
  prediction: '#1a9a8c',
  speed: '#44546a',
  reference: '#1b2430',
  muted: '#a3adba',
  level1: '#9cc9e8',
  level2: '#2f80c0',
  level3: '#f0b429',
  level4: '#d1551a',
  level5: '#5c0d36',
};

/** A tone always comes with a word, so it is never the only sign. */
export const TONE_COLOURS: Record<Tone, string> = { pass: '#12694f', fail: '#b3261e', caution: '#8a5300' };
export const CAUTION_PANEL = '#fff1d0';
