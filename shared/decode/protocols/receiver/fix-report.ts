import { ecefToGeodetic, localAxes } from '../../../gnss/geodesy.ts';
import { DAY_S } from '../../../gnss/time.ts';
import type { Vector3 } from '../../../math/rotations.ts';
import { dot } from '../../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';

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

/** Above any sentence's, which rounds both. */
const POSITION_RANK = 20;
const VELOCITY_RANK = 5;

/** Talkers that keep a receiver's inertial solution apart from its GNSS solution, which joins its NMEA. */
export const SOLUTION = { gnss: 'GN', inertial: 'INS' } as const;

/** For messages that state a full time. */
export function reportAt(part: number, utcS: number, talker: string): FixReport {
  const report = new FixReport(part);
  const utcMs = Math.round(utcS * 1000);
  report.talker = talker;
  report.dayStartS = Math.floor(utcMs / 1000 / DAY_S) * DAY_S;
  report.timeOfDayS = (utcMs - report.dayStartS * 1000) / 1000;
  return report;
}

export function setPosition(report: FixReport, latDeg: number, lonDeg: number, heightM: number): void {
  if (!(Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180)) return;
  Object.assign(report, { latDeg, lonDeg, heightM, positionRank: POSITION_RANK });
}

export function setCourse(report: FixReport, speedMps: number, courseDeg: number, vuMps: number): void {
  Object.assign(report, { speedMps, courseDeg: wrap360Deg(courseDeg), vuMps, velocityRank: VELOCITY_RANK });
}

export function setVelocity(report: FixReport, veMps: number, vnMps: number, vuMps: number): void {
  setCourse(report, Math.hypot(veMps, vnMps), Math.atan2(veMps, vnMps) * DEG_PER_RAD, vuMps);
}

export function setEarthFixed(report: FixReport, positionM: Vector3, velocityMps: Vector3): void {
  const { latDeg, lonDeg, heightM } = ecefToGeodetic(positionM);
  const [east, north, up] = localAxes(latDeg, lonDeg);
  setPosition(report, latDeg, lonDeg, heightM);
  setVelocity(report, dot(east, velocityMps), dot(north, velocityMps), dot(up, velocityMps));
}

/** One sigma per axis, from the sigmas of the axes. Zero means that none is stated. */
export function sigmaPerAxis(...sigmas: number[]): number {
  return Math.hypot(...sigmas) / Math.sqrt(sigmas.length) || Number.NaN;
}
