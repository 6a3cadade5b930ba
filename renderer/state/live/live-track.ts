import { AzimuthFilter } from '../../../shared/azimuth/filter/azimuth-filter.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { horizontalOffsetM } from '../../../shared/gnss/geodesy.ts';
import { rowAt, TableBuilder } from '../../../shared/math/series/table.ts';
import { rowsAfter } from '../../../shared/math/series/timed-rows.ts';
import { median } from '../../../shared/math/statistics/samples.ts';
import { type LiveMethod, type Method, TRACK_COLUMNS, type Track } from '../../../shared/model/track.ts';

const NO_ROWS = new TableBuilder(TRACK_COLUMNS).toTable();

/** Follows one velocity method through live updates. What is shown differs from what was measured only for `filter`. */
export class LiveTrack {
  readonly method: LiveMethod;
  /** Why it gives nothing at present, or null. */
  waiting: string | null = null;
  private readonly filter: AzimuthFilter | null;
  private measuredToS = Number.NEGATIVE_INFINITY;
  private filteredToS = Number.NEGATIVE_INFINITY;

  /** Smoothing looks ahead, so live it comes to the filter. */
  constructor(chosen: Method) {
    this.method = chosen === 'smooth' ? 'filter' : chosen;
    this.filter = this.method === 'filter' ? new AzimuthFilter() : null;
  }

  /** The update's new rows. Their times rise also when the decoder starts anew. */
  take({ tracks, waiting }: LiveUpdate): { measured: Track; shown: Track } {
    const method = this.filter ? 'best' : this.method;
    this.waiting = waiting[method] ?? null;
    const measured = rowsAfter(tracks[method] ?? NO_ROWS, this.measuredToS);
    this.measuredToS = measured.timeS.at(-1) ?? this.measuredToS;
    if (!this.filter) return { measured, shown: measured };
    const rows = rowsAfter(tracks.filter ?? tracks.best ?? NO_ROWS, this.filteredToS);
    this.filteredToS = rows.timeS.at(-1) ?? this.filteredToS;
    const filtered = new TableBuilder(TRACK_COLUMNS);
    for (let i = 0; i < rows.length; i++) filtered.push(this.filter.push(rowAt(rows, i)));
    return { measured, shown: filtered.toTable() };
  }
}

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
