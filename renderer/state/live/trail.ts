import { horizontalOffsetM } from '../../../shared/gnss/geodesy.ts';
import { median } from '../../../shared/statistics/quantile.ts';

export const MOST_TRAIL_POINTS = 1500;
const FIRST_SPACING_M = 1;

export interface TrailPoint {
  eastM: number;
  northM: number;
  /** With its bias in it. Null where there was no pair. */
  differenceDeg: number | null;
  /** No line leads to this point. */
  afterGap: boolean;
}

/** The whole track in a bounded number of points, as plain JSON. It gets coarser as it gets longer. */
export interface Trail {
  origin: { latDeg: number; lonDeg: number } | null;
  spacingM: number;
  points: TrailPoint[];
  broken: boolean;
}

export function emptyTrail(): Trail {
  return { origin: null, spacingM: FIRST_SPACING_M, points: [], broken: true };
}

export function extendTrail(trail: Trail, latDeg: number, lonDeg: number, differenceDeg: number): void {
  if (Number.isNaN(latDeg + lonDeg)) {
    trail.broken = true;
    return;
  }
  trail.origin ??= { latDeg, lonDeg };
  const { eastM, northM } = horizontalOffsetM(trail.origin, { latDeg, lonDeg });
  const last = trail.points.at(-1);
  if (last && Math.hypot(eastM - last.eastM, northM - last.northM) < trail.spacingM) return;
  const known = Number.isNaN(differenceDeg) ? null : differenceDeg;
  trail.points.push({ eastM, northM, differenceDeg: known, afterGap: trail.broken });
  trail.broken = false;
  if (trail.points.length > MOST_TRAIL_POINTS) thin(trail);
}

/** Drops every other point. A gap before a dropped point passes to the next. */
function thin(trail: Trail): void {
  const { points } = trail;
  trail.points = points.flatMap((point, i) =>
    i % 2 === 0 ? [{ ...point, afterGap: point.afterGap || points[i - 1].afterGap }] : [],
  );
  const stepsM = trail.points
    .slice(1)
    .map((point, i) => Math.hypot(point.eastM - trail.points[i].eastM, point.northM - trail.points[i].northM));
  trail.spacingM = median(stepsM);
}
