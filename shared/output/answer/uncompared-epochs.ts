import { type ComparisonTable, EXCLUSION_REASONS } from '../../analysis/types/analysis.ts';
import { unknownColumn } from '../../math/series/table.ts';
import type { Track } from '../../model/track.ts';

/** A track in the form of a comparison in which nothing is compared, so that it can be charted and exported. */
export function uncomparedEpochs(track: Track): ComparisonTable {
  const { length, timeS, latDeg, lonDeg, speedMps, azimuthDeg, sigmaAzimuthDeg } = track;
  const unknown = unknownColumn(length);
  return {
    ...{ length, timeS, latDeg, lonDeg, speedMps, azimuthDeg, sigmaAzimuthDeg },
    predictedDeg: unknown,
    compassDeg: unknown,
    headingDeg: unknown,
    differenceDeg: unknown,
    refinedDifferenceDeg: unknown,
    refinedCompassDeg: unknown,
    sideslipDeg: unknown,
    exclusion: new Float64Array(length).fill(EXCLUSION_REASONS.indexOf('noHeading')),
  };
}
