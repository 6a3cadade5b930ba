import { type ReadonlySignal, type Signal, useSignal, useSignalEffect } from '@preact/signals';
import { control, type Map as LeafletMap, map as leafletMap, type Point } from 'leaflet';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { DIFFERENCE_CLASSES } from '../../../shared/output/charts/difference-classes.ts';
import { Button } from '../../components/button.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { messageOf } from '../../connection/notices.ts';
import { roleColour } from '../../plot/plot-colours.ts';
import { palette } from '../../preferences/theme.ts';
import { baseLayer, baseMap, DEEPEST_VIEW_ZOOM, mapProblem } from './base-layer.ts';
import { MapDialog } from './map-dialog.tsx';
import { type MapTrack, paintTrack, projected, TrackView } from './track-painter.ts';
import 'leaflet/dist/leaflet.css';
import './map.css';

/** A parked vehicle's scatter should not fill the map. */
const DEEPEST_FITTED_ZOOM = 19;

interface TrackMapProps {
  track: MapTrack;
  /** What the colours stand for, such as "Difference". */
  colouredBy: string;
  /** The row to ring: the vehicle, or the cursor. */
  ringed: ReadonlySignal<number>;
  onPoint?(view: TrackView, place: Point): void;
}

/** A track over the user's map. It shows all of the track, also as that grows, until the user moves it. */
export function TrackMap({ track, colouredBy, ringed, onPoint }: TrackMapProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const map = useSignal<LeafletMap | null>(null);
  const view = useSignal<TrackView | null>(null);
  const moved = useSignal(false);
  const { bounds } = projected(track);

  const latest = useRef({ paint() {}, fit() {}, onPoint });
  latest.current = {
    onPoint,
    paint() {
      const [shown, pen] = [map.peek(), canvas.current?.getContext('2d')];
      if (!shown || !pen) return;
      const size = shown.getSize().multiplyBy(devicePixelRatio);
      Object.assign(pen.canvas, { width: size.x, height: size.y });
      pen.scale(devicePixelRatio, devicePixelRatio);
      view.value = new TrackView(shown, track);
      paintTrack(pen, view.value, track, palette.peek());
    },
    fit() {
      if (bounds && !moved.peek())
        map.peek()?.fitBounds(bounds, { padding: [14, 14], maxZoom: DEEPEST_FITTED_ZOOM, animate: false });
      this.paint();
    },
  };

  useLayoutEffect(() => {
    const element = host.current as HTMLDivElement;
    const still = { zoomAnimation: false, fadeAnimation: false, inertia: false };
    const made = leafletMap(element, {
      ...still,
      zoomSnap: 0.25,
      maxZoom: DEEPEST_VIEW_ZOOM,
      zoomControl: false,
      attributionControl: false,
      trackResize: false,
    });
    made.setView([0, 0], 0).addControl(control.scale({ imperial: false }));
    made.on('move', () => moved.peek() && latest.current.paint());
    made.on('dragstart dblclick boxzoomstart keydown', () => (moved.value = true));
    made.on('mousemove', ({ containerPoint }) => view.value && latest.current.onPoint?.(view.value, containerPoint));
    element.addEventListener('wheel', () => (moved.value = true), { passive: true });
    const resizing = new ResizeObserver(() => {
      made.invalidateSize();
      latest.current.fit();
    });
    resizing.observe(element);
    map.value = made;
    return () => {
      resizing.disconnect();
      made.remove();
    };
  }, []);
  useLayoutEffect(() => latest.current.fit(), [track, palette.value, moved.value]);

  // With no position the view is the whole world, and that is not worth a fetch.
  const located = useSignal(false);
  useLayoutEffect(() => {
    located.value = bounds !== null;
  }, [bounds]);
  useSignalEffect(() => {
    const [shown, chosen] = [map.value, baseMap.value];
    if (!shown || !chosen || !located.value) return undefined;
    const added = baseLayer(chosen, palette.value.borderStrong)
      .then((layer) => (shown.getContainer().isConnected ? layer.addTo(shown) : null))
      .catch((error) => {
        mapProblem.value = `${chosen.name} cannot be drawn: ${messageOf(error)}`;
      });
    return () => void added.then((layer) => layer?.remove());
  });

  return (
    <figure class="track-map" aria-label="Track">
      <div class="track-map-area">
        <div
          ref={host}
          class="track-map-host"
          role="application"
          aria-label="Map, north up: plus and minus zoom, arrows move"
        />
        <canvas ref={canvas} />
        <Ring view={view} ringed={ringed} />
        {!bounds && <p class="track-map-empty muted">No position</p>}
        <div class="track-map-buttons">
          {moved.value && <Button icon="fit" label="Show all of the track" onClick={() => (moved.value = false)} />}
          <Button icon="settings" label="Choose a map" onClick={() => showDialog(<MapDialog />)} />
        </div>
        <p class="track-map-credit user-text">
          {[mapProblem.value, baseMap.value?.attribution].filter(Boolean).join(' ')}
        </p>
      </div>
      <figcaption class="track-map-legend">
        <span class="muted">{colouredBy}</span>
        {DIFFERENCE_CLASSES.map(({ label, colour }) => (
          <span key={label} style={{ borderColor: roleColour(colour, palette.value) }}>
            {label.replace('Under ', '<').replace(' to ', '–').replace(' or more', '+')}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

/** An element, not drawing, so that a moving cursor costs no redraw. */
function Ring({
  view,
  ringed,
}: {
  view: Signal<TrackView | null>;
  ringed: ReadonlySignal<number>;
}): JSX.Element | null {
  const [x, y] = [view.value?.xPx(ringed.value) ?? Number.NaN, view.value?.yPx(ringed.value) ?? Number.NaN];
  return Number.isNaN(x + y) ? null : <div class="track-map-ring" style={{ left: `${x}px`, top: `${y}px` }} />;
}
