import type { Axis } from '../../shared/output/charts/plotting/chart-definition.ts';

export interface Range {
  min: number;
  max: number;
}

/** Of the whole axis. A tenth of a second of an eight-hour drive can still fill a chart. */
const NARROWEST_SHARE = 1e-6;

/** Where a value lies along the axis, from 0 to 1. */
export function shareOf(axis: Axis, value: number): number {
  const warp = axis.scale === 'log' ? Math.log : Number;
  return (warp(value) - warp(axis.min)) / (warp(axis.max) - warp(axis.min));
}

export function valueAt(axis: Axis, share: number): number {
  return axis.scale === 'log' ? axis.min * (axis.max / axis.min) ** share : axis.min + share * (axis.max - axis.min);
}

/** The stretch between two shares of an axis. They may come in either order, and lie beyond its ends. */
export function rangeBetween(axis: Axis, shareA: number, shareB: number): Range {
  return { min: valueAt(axis, Math.min(shareA, shareB)), max: valueAt(axis, Math.max(shareA, shareB)) };
}

/** A factor below 1 zooms in. What lies at `share` stays where it is. */
export function zoomedRange(axis: Axis, factor: number, share: number): Range {
  return rangeBetween(axis, share * (1 - factor), share + (1 - share) * factor);
}

export function pannedRange(axis: Axis, share: number): Range {
  return rangeBetween(axis, share, 1 + share);
}

/** The range moved back inside the axis. Null when it shows all of it. */
export function keptWithin(whole: Axis, range: Range): Range | null {
  const start = shareOf(whole, range.min);
  const width = Math.max(NARROWEST_SHARE, shareOf(whole, range.max) - start);
  if (!(width < 1 - NARROWEST_SHARE)) return null;
  const keptStart = Math.max(0, Math.min(1 - width, start));
  return rangeBetween(whole, keptStart, keptStart + width);
}
