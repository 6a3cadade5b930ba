/** The messages that tell part of an epoch, as bits, so that an epoch can note which it has had. */
export const PART = {
  RMC: 1,
  GGA: 2,
  GNS: 4,
  VTG: 8,
  GST: 16,
  PVT: 32,
  VELNED: 64,
  POSLLH: 128,
  GLL: 256,
  ZDA: 512,
  TIMEUTC: 1024,
} as const;

/** What one NMEA sentence or UBX message says of an epoch. Numbers are as in `Fix`; the rest are NaN. */
export class FixReport {
  readonly part: number;
  /** Two letters, or `UBX`. */
  talker = 'UBX';
  /** Habits of formatting, which can tell two devices under one sentence name apart. */
  style = 0;
  hostS = Number.NaN;
  timeOfDayS = Number.NaN;
  /** Midnight of the UTC date, as Unix seconds. */
  dayStartS = Number.NaN;
  /** The message says that there is no fix, so that its position, velocity and date mean nothing. */
  void = false;
  latDeg = Number.NaN;
  lonDeg = Number.NaN;
  /** Of several positions or velocities for one epoch, the one of highest rank is kept. */
  positionRank = 0;
  velocityRank = 0;
  heightM = Number.NaN;
  speedMps = Number.NaN;
  courseDeg = Number.NaN;
  vuMps = Number.NaN;
  sigmaVelocityMps = Number.NaN;
  sigmaPositionM = Number.NaN;
  quality = Number.NaN;
  satellites = Number.NaN;
  hdop = Number.NaN;
  variationDeg = Number.NaN;

  constructor(part: number) {
    this.part = part;
  }
}

/** Midnight of a calendar date as Unix seconds, or NaN if there is no such date. */
export function dayStartS(year: number, month: number, day: number): number {
  const possible = year >= 1980 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return possible ? Date.UTC(year, month - 1, day) / 1000 : Number.NaN;
}
