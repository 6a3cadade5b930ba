import type { CompassSample, InertialSample } from '../../model/sink.ts';
import type { TrackRow } from '../../model/track.ts';

/** In the order of `TRACK_COLUMNS`, for `TableBuilder.pushValues`. */
export function listTrackRow(row: TrackRow, values: Float64Array): void {
  values[0] = row.timeS;
  values[1] = row.latDeg;
  values[2] = row.lonDeg;
  values[3] = row.heightM;
  values[4] = row.veMps;
  values[5] = row.vnMps;
  values[6] = row.vuMps;
  values[7] = row.speedMps;
  values[8] = row.azimuthDeg;
  values[9] = row.sigmaAzimuthDeg;
  values[10] = row.varianceEastM2ps2;
  values[11] = row.varianceNorthM2ps2;
  values[12] = row.covarianceEastNorthM2ps2;
  values[13] = row.sigmaPositionM;
  values[14] = row.quality;
  values[15] = row.satellites;
  values[16] = row.method;
}

/** In the order of `COMPASS_COLUMNS`. The time is the device's own, if it gives one. */
export function listCompassSample(sample: CompassSample, values: Float64Array): void {
  values[0] = sample.utcS;
  values[1] = sample.headingDeg;
  values[2] = sample.fieldX;
  values[3] = sample.fieldY;
  values[4] = sample.fieldZ;
  values[5] = sample.downX;
  values[6] = sample.downY;
  values[7] = sample.downZ;
}

/** In the order of `INERTIAL_COLUMNS`. */
export function listInertialSample(sample: InertialSample, values: Float64Array): void {
  values[0] = sample.utcS;
  values[1] = sample.rateX;
  values[2] = sample.rateY;
  values[3] = sample.rateZ;
  values[4] = sample.accelerationX;
  values[5] = sample.accelerationY;
  values[6] = sample.accelerationZ;
}
