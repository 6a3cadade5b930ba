import type { Chart } from 'chart.js';
import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ChartDefinition, Series } from '../../shared/output/charts/plotting/chart-definition.ts';
import { Button } from '../components/button.tsx';
import { ChartHost } from '../components/chart-host.tsx';
import { palette } from '../preferences/theme.ts';
import { drawPlot, type PlotFrame, type Shade } from './draw-plot.ts';
import { roleColour } from './plot-colours.ts';
import { plotConfiguration } from './plot-configuration.ts';
import { PlotGestures, type PlotLink } from './plot-gestures.ts';
import { savePicture } from './plot-picture.ts';
import './plot.css';

/** What the charts are of. It is written on a saved picture, with the word "simulated" where that applies. */
export const PlotSubject = createContext('');

const NO_SHADES: Shade[] = [];

interface PlotProps {
  definition: ChartDefinition;
  heightPx?: number;
  /** Fills its place in a group, without card or caption. */
  link?: PlotLink;
  /** Leaves the x axis's title to the chart below. */
  stacked?: boolean;
  shades?: Shade[];
  /** Laid over the chart's area. */
  overlay?(frame: PlotFrame): ComponentChildren;
}

/** Any chart definition, with zoom, a legend that switches series off, and saving as a picture. */
export function Plot({ definition, heightPx, link, stacked, shades = NO_SHADES, overlay }: PlotProps): JSX.Element {
  const [gestures] = useState(() => new PlotGestures(definition, link));
  const [hidden, setHidden] = useState<string[]>([]);
  const subject = useContext(PlotSubject);
  const { title, caption, x, y } = definition;
  const zoom = gestures.zoom.value;
  gestures.definition = definition;

  const chart = useRef<Chart | null>(null);
  const content = { definition, zoom, hidden, shades };
  const draw = useRef(() => {});
  draw.current = () => {
    if (chart.current) gestures.frame.value = drawPlot(chart.current, content, palette.peek());
  };
  const axesKey = JSON.stringify(
    [x, y].map(({ label, scale, categories, originS }) => [label, scale, categories, originS]),
  );
  useLayoutEffect(() => draw.current(), [definition, zoom, hidden, shades, axesKey, stacked, palette.value]);

  function attach(made: Chart): () => void {
    chart.current = made;
    made.options.onResize = () => queueMicrotask(() => draw.current());
    return () => {
      chart.current = null;
    };
  }
  const whenDrawn =
    <Kind extends Event>(act: (event: Kind, frame: PlotFrame) => void) =>
    (event: Kind): void => {
      if (gestures.frame.value) act(event, gestures.frame.value);
    };

  return (
    <figure class={link ? 'plot' : 'plot card'} aria-label={title}>
      <div class="plot-header">
        <h2 title={link && caption}>{title}</h2>
        <PlotLegend series={definition.series} hidden={hidden} onChange={setHidden} />
        <div class="plot-actions">
          {zoom && !link?.time && (
            <Button kind="quiet" icon="fit" label={`Show all of ${title}`} onClick={() => gestures.reset()} />
          )}
          <Button
            kind="quiet"
            icon="picture"
            label={`Save ${title} as PNG`}
            onClick={() => savePicture(content, subject)}
          />
        </div>
      </div>
      <div
        class="plot-surface"
        role="application"
        aria-label={`${title}: plus and minus zoom, arrows move, 0 shows all`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart takes keys.
        tabIndex={0}
        onPointerDown={whenDrawn((event: PointerEvent, frame) => gestures.press(event, frame))}
        onPointerMove={whenDrawn((event: PointerEvent, frame) => gestures.move(event, frame))}
        onLostPointerCapture={whenDrawn((_, frame) => gestures.release(frame))}
        onWheel={whenDrawn((event: WheelEvent, frame) => gestures.wheel(event, frame))}
        onKeyDown={whenDrawn((event: KeyboardEvent, frame) => gestures.key(event, frame))}
        onDblClick={() => gestures.reset()}
      >
        <ChartHost
          label={caption}
          heightPx={heightPx}
          inputs={[axesKey, stacked]}
          configure={() => plotConfiguration(stacked ? { ...definition, x: { ...x, label: '' } } : definition)}
          attach={attach}
        />
        <Overlay gestures={gestures} overlay={overlay} />
      </div>
      {!link && <figcaption class="muted small">{caption}</figcaption>}
    </figure>
  );
}

/** Elements, not drawing, so that a moving cursor costs no redraw. */
function Overlay({ gestures, overlay }: { gestures: PlotGestures } & Pick<PlotProps, 'overlay'>): JSX.Element | null {
  const frame = gestures.frame.value;
  const box = gestures.box.value;
  if (!frame) return null;
  const { left, top, width, height } = frame.area;
  const inset = box && [
    1 - Math.max(box.from.y, box.to.y),
    1 - Math.max(box.from.x, box.to.x),
    Math.min(box.from.y, box.to.y),
    Math.min(box.from.x, box.to.x),
  ];
  return (
    <div
      class="plot-overlay"
      style={{ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` }}
    >
      {inset && <div class="plot-selection" style={{ inset: inset.map((share) => `${100 * share}%`).join(' ') }} />}
      {overlay?.(frame)}
    </div>
  );
}

interface PlotLegendProps {
  series: Series[];
  hidden: string[];
  onChange(hidden: string[]): void;
}

function PlotLegend({ series, hidden, onChange }: PlotLegendProps): JSX.Element {
  const toggle = (label: string): void =>
    onChange(hidden.includes(label) ? hidden.filter((other) => other !== label) : [...hidden, label]);
  const named = series.filter(({ label }) => label !== '');
  return (
    <div class="plot-legend">
      {named.map((one) => (
        <button
          key={one.label}
          type="button"
          aria-pressed={!hidden.includes(one.label)}
          onClick={() => toggle(one.label)}
        >
          <span class={`swatch swatch-${swatchShape(one)}`} style={{ color: roleColour(one.colour, palette.value) }} />
          {one.label}
        </button>
      ))}
    </div>
  );
}

function swatchShape(series: Series): string {
  if (series.kind === 'marks') return series.shape;
  return 'dashed' in series && series.dashed ? 'dashed' : series.kind;
}
