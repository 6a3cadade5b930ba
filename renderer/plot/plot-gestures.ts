import { type Signal, signal } from '@preact/signals';
import type { ChartDefinition } from '../../shared/output/charts/plotting/chart-definition.ts';
import { keptWithin, pannedRange, type Range, rangeBetween, valueAt, zoomedRange } from './axis-range.ts';
import type { PlotFrame, Zoom } from './draw-plot.ts';

const SHORTEST_DRAG_PX = 5;
const KEY_ZOOM = 2;
const KEY_PAN_SHARE = 0.2;
const WHEEL_ZOOM_PER_PX = 1.003;

/** Shares of the chart's area, from its lower left corner. */
export interface Place {
  x: number;
  y: number;
}

/** How a chart takes part in a group of charts. */
export interface PlotLink {
  /** Shared by charts over time. They zoom along x only, and a drag over them selects. */
  time?: { zoom: Signal<Zoom | null>; select(range: Range | null): void };
  onPoint(x: number, y: number, frame: PlotFrame): void;
  /** True if it used the key. */
  onKey?(event: KeyboardEvent, frame: PlotFrame): boolean;
}

/** Turns pointer, wheel and keys into zooms of one chart. */
export class PlotGestures {
  readonly frame = signal<PlotFrame | null>(null);
  /** The box being dragged for a zoom. */
  readonly box = signal<{ from: Place; to: Place } | null>(null);
  readonly zoom: Signal<Zoom | null>;
  definition: ChartDefinition;
  private readonly link: PlotLink | undefined;
  private drag: { from: Place; frame: PlotFrame; pans: boolean } | null = null;

  constructor(definition: ChartDefinition, link?: PlotLink) {
    this.definition = definition;
    this.link = link;
    this.zoom = link?.time?.zoom ?? signal(null);
  }

  press(event: PointerEvent, frame: PlotFrame): void {
    if (event.button > 1) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.drag = { from: placeOf(event, frame), frame, pans: event.shiftKey || event.button === 1 };
    if (!this.drag.pans) this.link?.time?.select(null);
  }

  move(event: PointerEvent, frame: PlotFrame): void {
    const to = placeOf(event, frame);
    if (!this.drag?.pans) this.link?.onPoint(valueAt(frame.x, to.x), valueAt(frame.y, to.y), frame);
    if (!this.drag) return;
    const { from, frame: start, pans } = this.drag;
    if (pans) this.show(pannedRange(start.x, from.x - to.x), pannedRange(start.y, from.y - to.y));
    else if (Math.abs(to.x - from.x) * frame.area.width < SHORTEST_DRAG_PX) this.box.value = null;
    else if (this.link?.time) this.link.time.select(rangeBetween(frame.x, from.x, to.x));
    else this.box.value = { from, to };
  }

  release(frame: PlotFrame): void {
    const box = this.box.value;
    this.drag = null;
    this.box.value = null;
    if (!box) return;
    const isFlat = Math.abs(box.to.y - box.from.y) * frame.area.height < SHORTEST_DRAG_PX;
    this.show(
      rangeBetween(frame.x, box.from.x, box.to.x),
      isFlat ? frame.y : rangeBetween(frame.y, box.from.y, box.to.y),
    );
  }

  /** A chart on a page that scrolls leaves the plain wheel to the page. */
  wheel(event: WheelEvent, frame: PlotFrame): void {
    if (!this.link && !event.ctrlKey) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(frame, event.deltaX / frame.area.width, 0);
    else this.zoomBy(frame, WHEEL_ZOOM_PER_PX ** event.deltaY, placeOf(event, frame));
  }

  key(event: KeyboardEvent, frame: PlotFrame): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const middle = { x: 0.5, y: 0.5 };
    const actions: Record<string, (() => void) | undefined> = {
      '+': () => this.zoomBy(frame, 1 / KEY_ZOOM, middle),
      '=': () => this.zoomBy(frame, 1 / KEY_ZOOM, middle),
      '-': () => this.zoomBy(frame, KEY_ZOOM, middle),
      '0': () => this.reset(),
      ArrowLeft: () => this.pan(frame, -KEY_PAN_SHARE, 0),
      ArrowRight: () => this.pan(frame, KEY_PAN_SHARE, 0),
      ArrowUp: () => this.pan(frame, 0, KEY_PAN_SHARE),
      ArrowDown: () => this.pan(frame, 0, -KEY_PAN_SHARE),
    };
    if (this.link?.onKey?.(event, frame)) event.preventDefault();
    else if (actions[event.key]) {
      event.preventDefault();
      actions[event.key]?.();
    }
  }

  reset(): void {
    this.zoom.value = null;
  }

  private pan(frame: PlotFrame, across: number, up: number): void {
    this.show(pannedRange(frame.x, across), pannedRange(frame.y, up));
  }

  private zoomBy(frame: PlotFrame, factor: number, about: Place): void {
    // Several turns of the wheel may come before the chart is drawn again.
    const x = this.link?.time ? { ...frame.x, ...this.zoom.value?.x } : frame.x;
    this.show(zoomedRange(x, factor, about.x), zoomedRange(frame.y, factor, about.y));
  }

  private show(x: Range, y: Range): void {
    const { x: wholeX, y: wholeY, equalScales } = this.definition;
    const [keptX, keptY] = [keptWithin(wholeX, x), keptWithin(wholeY, y)];
    if (this.link?.time) this.zoom.value = keptX && { x: keptX };
    else if (!keptX && !keptY) this.reset();
    else this.zoom.value = equalScales ? { x, y } : { x: keptX ?? wholeX, y: keptY ?? wholeY };
  }
}

function placeOf(event: MouseEvent, { area }: PlotFrame): Place {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  const within = (share: number): number => Math.max(0, Math.min(1, share));
  return {
    x: within((event.clientX - left - area.left) / area.width),
    y: within((area.bottom - event.clientY + top) / area.height),
  };
}
