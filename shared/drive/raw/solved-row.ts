import { blankTrackRow, deriveAzimuth } from '../../azimuth/azimuth.ts';
import type { Velocity } from '../../gnss/smoother/signal-epoch.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import { ROW_METHODS, type RowMethod, type TrackRow } from '../../model/track.ts';

export function solvedRow(
  { timeS, place, velocityMps, covarianceM2ps2, satellites }: Velocity,
  method: RowMethod,
): TrackRow {
  const row = blankTrackRow();
  row.timeS = timeS;
  row.latDeg = place.latDeg;
  row.lonDeg = place.lonDeg;
  row.heightM = place.heightM;
  row.sigmaPositionM = place.sigmaPositionM;
  row.veMps = velocityMps[0];
  row.vnMps = velocityMps[1];
  row.vuMps = velocityMps[2];
  row.varianceEastM2ps2 = covarianceM2ps2[0][0];
  row.varianceNorthM2ps2 = covarianceM2ps2[1][1];
  row.covarianceEastNorthM2ps2 = covarianceM2ps2[0][1];
  row.quality = FIX_QUALITY.single;
  row.satellites = satellites;
  row.method = ROW_METHODS.indexOf(method);
  return deriveAzimuth(row);
}
