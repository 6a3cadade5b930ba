import { azimuthSigmaDeg, isStandstill } from '../../azimuth/azimuth.ts';
import { RAD_PER_DEG, wrap360Deg } from '../../math/series/angles.ts';
import type { Fix } from '../../model/sink.ts';
import { ROW_METHODS, type TrackRow } from '../../model/track.ts';

const RECEIVER = ROW_METHODS.indexOf('receiver');

/** Writes a receiver's own solution into a track row. At a standstill its course is frozen or noise, and is dropped. */
export function writeReceiverRow(fix: Fix, row: TrackRow): TrackRow {
  const courseRad = fix.speedMps === 0 ? 0 : fix.courseDeg * RAD_PER_DEG;
  row.timeS = fix.timeS;
  row.latDeg = fix.latDeg;
  row.lonDeg = fix.lonDeg;
  row.heightM = fix.heightM;
  row.veMps = fix.speedMps * Math.sin(courseRad);
  row.vnMps = fix.speedMps * Math.cos(courseRad);
  row.vuMps = fix.vuMps;
  row.speedMps = fix.speedMps;
  row.varianceEastM2ps2 = row.varianceNorthM2ps2 = fix.sigmaVelocityMps ** 2;
  row.covarianceEastNorthM2ps2 = 0 * fix.sigmaVelocityMps;
  const moving = !Number.isNaN(row.veMps) && !isStandstill(fix.speedMps, fix.sigmaVelocityMps);
  row.azimuthDeg = moving ? wrap360Deg(fix.courseDeg) : Number.NaN;
  row.sigmaAzimuthDeg = moving ? azimuthSigmaDeg(row, row) : Number.NaN;
  row.sigmaPositionM = fix.sigmaPositionM;
  row.quality = fix.quality;
  row.satellites = fix.satellites;
  row.method = RECEIVER;
  return row;
}
