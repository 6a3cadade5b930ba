import { type LatLngBounds, type Map as LeafletMap, latLngBounds, type Point, point } from 'leaflet';
import { RAD_PER_DEG, wrap180Deg } from '../../../shared/math/series/angles.ts';
import { LatestResult } from '../../../shared/math/series/latest-result.ts';
import { DIFFERENCE_CLASSES } from '../../../shared/output/charts/difference-classes.ts';
import { roleColour } from '../../plot/plot-colours.ts';
import type { Palette } from '../../preferences/theme.ts';

/** The width of the world at zoom 0. */
const WORLD_PX = 256;
/** Points nearer than this to the last one drawn add nothing, and a day's drive has 300,000. */
const FINEST_STEP_PX = 1.5;
const MERCATOR_LIMIT_DEG = 85.05;

export interface MapTrack {
  latDeg: Float64Array;
  lonDeg: Float64Array;
  /** See `classOfDifference`. */
  classOfEpoch: Int8Array;
  /** The rows that follow a gap. */
  afterGaps: number[];
  /** Stretches to tint, as first and last row. */
  tinted?: [number, number][];
  pins?: { row: number; label: string }[];
}

/** Web Mercator, as shares of the world's width. */
interface Projected {
  x: Float64Array;
  y: Float64Array;
  bounds: LatLngBounds | null;
}

const latest = new LatestResult<Projected>();

export function projected({ latDeg, lonDeg }: MapTrack): Projected {
  return latest.of(latDeg, [lonDeg], () => {
    // A drive across the date line stays in one piece.
    const firstDeg = lonDeg.find((deg) => !Number.isNaN(deg)) ?? 0;
    const [x, y] = [new Float64Array(latDeg.length), new Float64Array(latDeg.length)];
    let [south, north, west, east] = [90, -90, firstDeg, firstDeg];
    for (let i = 0; i < x.length; i++) {
      const lon = firstDeg + wrap180Deg(lonDeg[i] - firstDeg);
      const lat = Math.max(-MERCATOR_LIMIT_DEG, Math.min(MERCATOR_LIMIT_DEG, latDeg[i]));
      x[i] = 0.5 + lon / 360;
      y[i] = 0.5 - Math.atanh(Math.sin(lat * RAD_PER_DEG)) / (2 * Math.PI);
      if (lat < south) south = lat;
      if (lat > north) north = lat;
      if (lon < west) west = lon;
      if (lon > east) east = lon;
    }
    return { x, y, bounds: south <= north ? latLngBounds([south, west], [north, east]) : null };
  });
}

/** Where the rows of a track lie in the map's present view. */
export class TrackView {
  private readonly plane: Projected;
  private readonly worldPx: number;
  private readonly corner: Point;

  constructor(map: LeafletMap, track: MapTrack) {
    this.plane = projected(track);
    this.worldPx = WORLD_PX * 2 ** map.getZoom();
    this.corner = map.getPixelBounds().min ?? point(0, 0);
  }

  xPx(row: number): number {
    return this.plane.x[row] * this.worldPx - this.corner.x;
  }

  yPx(row: number): number {
    return this.plane.y[row] * this.worldPx - this.corner.y;
  }

  /** Among the rows from `first` up to `end`. −1 when none is within reach. */
  nearestRow({ x, y }: Point, reachPx: number, first: number, end: number): number {
    let [nearest, leastSquare] = [-1, reachPx ** 2];
    for (let row = first; row < end; row++) {
      const square = (this.xPx(row) - x) ** 2 + (this.yPx(row) - y) ** 2;
      if (square < leastSquare) [nearest, leastSquare] = [row, square];
    }
    return nearest;
  }
}

export function paintTrack(pen: CanvasRenderingContext2D, view: TrackView, track: MapTrack, colours: Palette): void {
  const afterGaps = new Set(track.afterGaps);
  const trace = (first: number, last: number, pathOf: (row: number) => Path2D): void => {
    let [fromX, fromY] = [Number.NaN, Number.NaN];
    let drawing: Path2D | null = null;
    for (let row = first; row <= last; row++) {
      const [x, y] = [view.xPx(row), view.yPx(row)];
      if (afterGaps.size > 0 && afterGaps.has(row)) [fromX, drawing] = [Number.NaN, null];
      if (Number.isNaN(x + y) || Math.abs(x - fromX) + Math.abs(y - fromY) < FINEST_STEP_PX) continue;
      if (!Number.isNaN(fromX)) {
        const path = pathOf(row);
        if (path !== drawing) path.moveTo(fromX, fromY);
        path.lineTo(x, y);
        drawing = path;
      }
      [fromX, fromY] = [x, y];
    }
  };
  const stroke = (path: Path2D, lineWidth: number, strokeStyle: string): void =>
    Object.assign(pen, { lineWidth, strokeStyle, lineCap: 'round', lineJoin: 'round' }).stroke(path);

  const [tint, unpaired, ...classes] = Array.from({ length: DIFFERENCE_CLASSES.length + 2 }, () => new Path2D());
  for (const [first, last] of track.tinted ?? []) trace(first, last, () => tint);
  trace(0, track.latDeg.length - 1, (row) => classes[track.classOfEpoch[row]] ?? unpaired);
  stroke(tint, 15, `${colours.simulated}55`);
  stroke(unpaired, 1.5, colours.borderStrong);
  // A larger difference is also wider, so that the order does not rest on hue.
  for (const [level, path] of classes.entries())
    stroke(path, 2.5 + level / 2, roleColour(DIFFERENCE_CLASSES[level].colour, colours));

  Object.assign(pen, {
    font: `600 11px ${colours.font}`,
    fillStyle: colours.text,
    strokeStyle: colours.surface,
    lineWidth: 3,
  });
  for (const { row, label } of track.pins ?? []) {
    const [x, y] = [view.xPx(row), view.yPx(row)];
    pen.strokeRect(x - 3, y - 3, 6, 6);
    pen.fillRect(x - 3, y - 3, 6, 6);
    pen.strokeText(label, x + 6, y - 4);
    pen.fillText(label, x + 6, y - 4);
  }
}
