import { horizontalOffsetM } from '../../../shared/gnss/geodesy.ts';
import { median } from '../../../shared/math/statistics/quantile.ts';

export const MOST_TRAIL_POINTS = 1500;
const FIRST_SPACING_M = 1;

export interface TrailPoint {
  latDeg: number;
  lonDeg: number;
  /** With its bias in it. Null where there was no pair. */
  differenceDeg: number | null;
  /** No line leads to this point. */
  afterGap: boolean;
}

/** The whole track in a bounded number of points, as plain JSON. It gets coarser as it gets longer. */
export interface Trail {
  spacingM: number;
  points: TrailPoint[];
  broken: boolean;
}

export function emptyTrail(): Trail {
  return { spacingM: FIRST_SPACING_M, points: [], broken: true };
}

export function extendTrail(trail: Trail, latDeg: number, lonDeg: number, differenceDeg: number): void {
  if (Number.isNaN(latDeg + lonDeg)) {
    trail.broken = true;
    return;
  }
  const last = trail.points.at(-1);
  if (last && distanceM(last, { latDeg, lonDeg }) < trail.spacingM) return;
  const known = Number.isNaN(differenceDeg) ? null : differenceDeg;
  trail.points.push({ latDeg, lonDeg, differenceDeg: known, afterGap: trail.broken });
  trail.broken = false;
  if (trail.points.length > MOST_TRAIL_POINTS) thin(trail);
}

function distanceM(...ends: Parameters<typeof horizontalOffsetM>): number {
  const { eastM, northM } = horizontalOffsetM(...ends);
  return Math.hypot(eastM, northM);
}

/** Drops every other point. A gap before a dropped point passes to the next. */
function thin(trail: Trail): void {
  const { points } = trail;
  trail.points = points.flatMap((point, i) =>
    i % 2 === 0 ? [{ ...point, afterGap: point.afterGap || points[i - 1].afterGap }] : [],
  );
  const stepsM = trail.points.slice(1).map((point, i) => distanceM(trail.points[i], point));
  trail.spacingM = median(stepsM);
}
