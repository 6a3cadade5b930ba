import type { GpsTime } from './time.ts';

/** RINEX letters: GPS, Galileo, BeiDou, GLONASS and QZSS. */
export const GNSS_SYSTEMS = ['G', 'E', 'C', 'R', 'J'] as const;
export type GnssSystem = (typeof GNSS_SYSTEMS)[number];

export const SYSTEM_NAMES: Record<GnssSystem, string> = {
  G: 'GPS',
  E: 'Galileo',
  C: 'BeiDou',
  R: 'GLONASS',
  J: 'QZSS',
};

/** As in RINEX 3, such as `G08` or `J02`. */
export type SatelliteId = string;

/** What a receiver measured on one signal. Unknown values are NaN, and signs follow RINEX. */
export interface Observation {
  satellite: SatelliteId;
  /** RINEX 3 band and attribute, such as `1C` or `5Q`. */
  signal: string;
  /** The GLONASS frequency channel, −7 to 6, where the format gives it. */
  glonassChannel: number;
  pseudorangeM: number;
  /** Grows with the range. */
  phaseCycles: number;
  /** Positive when the satellite approaches. */
  dopplerHz: number;
  cn0DbHz: number;
  /** The phase may have slipped since this signal's previous epoch. */
  lostLock: boolean;
  /** The phase may be off by half a cycle. */
  halfCycleUnresolved: boolean;
}

export interface ObservationEpoch {
  /** By the receiver's clock. */
  time: GpsTime;
  /** See `Fix.hostS`. */
  hostS: number;
  observations: Observation[];
}
