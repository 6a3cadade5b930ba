import type { Row, Table } from '../math/series/table.ts';

/** The velocity methods that need no filter. In a drive, `best` holds only the raw solutions: see `chooseTrack`. */
export const TRACK_METHODS = ['receiver', 'doppler', 'carrier', 'position', 'best'] as const;
export type TrackMethod = (typeof TRACK_METHODS)[number];

/** Those that only look back. */
export const LIVE_METHODS = [...TRACK_METHODS, 'filter'] as const;
export type LiveMethod = (typeof LIVE_METHODS)[number];

export const METHODS = [...LIVE_METHODS, 'smooth'] as const;
export type Method = (typeof METHODS)[number];

/** What produced one row of a track. The `method` column holds an index into this list. */
export const ROW_METHODS = ['receiver', 'doppler', 'carrier', 'position', 'combined', 'filter', 'smooth'] as const;
export type RowMethod = (typeof ROW_METHODS)[number];

export const TRACK_COLUMNS = [
  /** The instant that the velocity belongs to. Strictly rising. */
  'timeS',
  'latDeg',
  'lonDeg',
  'heightM',
  'veMps',
  'vnMps',
  'vuMps',
  /** Horizontal. Known without the components when a receiver gives no course. */
  'speedMps',
  /** NaN at a standstill. */
  'azimuthDeg',
  /** NaN where the source states no uncertainty. */
  'sigmaAzimuthDeg',
  'varianceEastM2ps2',
  'varianceNorthM2ps2',
  'covarianceEastNorthM2ps2',
  'sigmaPositionM',
  /** One of `FIX_QUALITY`. */
  'quality',
  'satellites',
  'method',
] as const;
export type TrackColumn = (typeof TRACK_COLUMNS)[number];
export type TrackRow = Row<TrackColumn>;

/** Position, velocity and azimuth over time, by one method. */
export type Track = Table<TrackColumn>;

/** Spelt out, since `rowAt` takes longer than most work on a row. */
export function trackRow(track: Track, i: number): TrackRow {
  return {
    timeS: track.timeS[i],
    latDeg: track.latDeg[i],
    lonDeg: track.lonDeg[i],
    heightM: track.heightM[i],
    veMps: track.veMps[i],
    vnMps: track.vnMps[i],
    vuMps: track.vuMps[i],
    speedMps: track.speedMps[i],
    azimuthDeg: track.azimuthDeg[i],
    sigmaAzimuthDeg: track.sigmaAzimuthDeg[i],
    varianceEastM2ps2: track.varianceEastM2ps2[i],
    varianceNorthM2ps2: track.varianceNorthM2ps2[i],
    covarianceEastNorthM2ps2: track.covarianceEastNorthM2ps2[i],
    sigmaPositionM: track.sigmaPositionM[i],
    quality: track.quality[i],
    satellites: track.satellites[i],
    method: track.method[i],
  };
}
