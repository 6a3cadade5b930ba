import type { JSX } from 'preact';
import type { Series } from '../../shared/output/charts/plotting/chart-definition.ts';
import { palette } from '../preferences/theme.ts';
import { roleColour } from './plot-colours.ts';

interface PlotLegendProps {
  series: Series[];
  hidden: string[];
  onChange(hidden: string[]): void;
}

export function PlotLegend({ series, hidden, onChange }: PlotLegendProps): JSX.Element {
  return (
    <div class="plot-legend">
      {series
        .filter(({ label }) => label !== '')
        .map((one) => {
          const { label } = one;
          const shown = !hidden.includes(label);
          return (
            <button
              key={label}
              type="button"
              aria-pressed={shown}
              onClick={() => onChange(shown ? [...hidden, label] : hidden.filter((other) => other !== label))}
            >
              <span
                class={`swatch swatch-${swatchShape(one)}`}
                style={{ color: roleColour(one.colour, palette.value) }}
              />
              {label}
            </button>
          );
        })}
    </div>
  );
}

function swatchShape(series: Series): string {
  if (series.kind === 'marks') return series.shape;
  return 'dashed' in series && series.dashed ? 'dashed' : series.kind;
}
