import { dot, ecefToGeodetic, localAxes, type Vector3 } from '../../../gnss/geodesy.ts';
import { DAY_S } from '../../../gnss/time.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import { FixReport } from './fix-report.ts';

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
  const { east, north, up } = localAxes(latDeg, lonDeg);
  setPosition(report, latDeg, lonDeg, heightM);
  setVelocity(report, dot(east, velocityMps), dot(north, velocityMps), dot(up, velocityMps));
}

/** One sigma per axis, from the sigmas of the axes. Zero means that none is stated. */
export function sigmaPerAxis(...sigmas: number[]): number {
  return Math.hypot(...sigmas) / Math.sqrt(sigmas.length) || Number.NaN;
}
