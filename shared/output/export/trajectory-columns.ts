import type { Errors } from '../../analysis/receiver/reference-score.ts';
import { type Column, DECIMALS, directionColumn, numberColumn } from './column.ts';

/** The reference trajectory at the antenna, and the receiver minus it. None without a reference. */
export function trajectoryColumns(errors: Errors | null | undefined, prefix = ''): Column[] {
  if (!errors) return [];
  return [
    numberColumn('reference_lat_deg', errors.latDeg, DECIMALS.coordinate),
    numberColumn('reference_lon_deg', errors.lonDeg, DECIMALS.coordinate),
    numberColumn('reference_speed_mps', errors.speedMps, DECIMALS.speed),
    directionColumn('reference_azimuth_deg', errors.azimuthDeg),
    numberColumn('azimuth_error_deg', errors.azimuthErrorDeg, DECIMALS.angle),
    numberColumn('speed_error_mps', errors.speedErrorMps, DECIMALS.speed),
    numberColumn('position_error_m', errors.positionErrorM, DECIMALS.length),
  ].map((column) => ({ ...column, name: prefix + column.name }));
}
