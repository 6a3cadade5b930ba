import { FIX_QUALITY, type Fix } from '../../../model/sink.ts';
import { joinVelocities, type TimedVelocity } from '../log/joined-velocity.ts';
import type { LogRecords } from '../log/log-records.ts';
import { closestTo, type Part, vectorAt } from './standard-parts.ts';

/** What robot_localization and MAVROS publish beside the receiver's own fixes. */
const FUSED = /filtered|fused|global_position\/global/;

/** sensor_msgs/NavSatFix and gps_msgs/GPSFix. A velocity is east, north and up, as REP 103 has it. */
export function readReceivers(parts: Part[], records: LogRecords): void {
  const receivers = parts.filter(({ kind }) => kind === 'fix');
  const measured = receivers.filter(({ name }) => !FUSED.test(name));
  for (const receiver of receivers) {
    const fixes = fixesOf(receiver, records);
    const own = parts.filter((part) => part.kind === 'velocity' && closestTo(part, measured) === receiver);
    const velocity = closestTo(receiver, own);
    if (velocity && fixes.every(({ speedMps }) => Number.isNaN(speedMps)))
      joinVelocities(fixes, velocitiesOf(velocity));
    for (const fix of fixes) records.fix(fix);
  }
}

function fixesOf({ name, samples }: Part, records: LogRecords): Fix[] {
  return Array.from(samples(), ({ timeS, fields }) => {
    const fix = records.newFix(name, timeS);
    const status = fields('status.status');
    fix.secondary = FUSED.test(name);
    fix.latDeg = fields('latitude');
    fix.lonDeg = fields('longitude');
    fix.heightM = fields('altitude');
    // Drivers use the status for ground-based augmentation for DGPS and for RTK alike, and −2 is one never set.
    fix.quality = status > 0 ? FIX_QUALITY.differential : FIX_QUALITY.single;
    if (status === -1 || Number.isNaN(fix.latDeg + fix.lonDeg)) fix.quality = FIX_QUALITY.none;
    if (fields('position_covariance_type') > 0)
      fix.sigmaPositionM = Math.sqrt(fields('position_covariance[0]')) || Number.NaN;
    fix.speedMps = fields('speed');
    fix.courseDeg = fields('track');
    fix.vuMps = fields('climb');
    fix.satellites = fields('status.satellites_used') || Number.NaN;
    return fix;
  });
}

function velocitiesOf({ topic, samples }: Part): TimedVelocity[] {
  const name = topic.layout?.columns.includes('twist.linear.x') ? 'twist.linear' : 'twist.twist.linear';
  return Array.from(samples(), ({ timeS, fields }) => {
    const [eastMps, northMps, upMps] = vectorAt(fields, name);
    const variance = (fields('twist.covariance[0]') + fields('twist.covariance[7]')) / 2;
    const [speedMps, sigmaMps] = [Math.hypot(eastMps, northMps), Math.sqrt(variance) || Number.NaN];
    return { hostS: timeS, speedMps, eastMps, northMps, upMps: upMps || Number.NaN, sigmaMps };
  });
}
