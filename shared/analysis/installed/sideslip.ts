import { wrap180Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { unknownColumn } from '../../math/series/table.ts';
import { estimateRms } from '../../math/statistics/interval.ts';
import { quantile } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import { estimateBias, valuesAt } from '../pairing/differences.ts';
import { selectEpochs } from '../pairing/selection.ts';
import type { Sideslip } from '../types/analysis.ts';
import type { AnalysisSettings } from '../types/settings.ts';

interface Measured {
  sideslip: Sideslip;
  sideslipDeg: Float64Array;
}

const latest = new LatestResult<Measured | null>();

/** The GNSS azimuth against a true heading. Null if the vehicle never moved. */
export function measureSideslip(track: Track, headingsDeg: Float64Array, settings: AnalysisSettings): Measured | null {
  const { minSpeedMps, spans } = settings;
  const selection = { ...settings.selection, excludeReversing: true };
  return latest.of(track, [headingsDeg, JSON.stringify([minSpeedMps, spans, selection])], () => {
    const { azimuthDeg } = track;
    const reference = { headingsDeg, fieldErrorsPercent: null, parked: [], disturbances: [] };
    const { rows } = selectEpochs({ track }, reference, { ...settings, selection });
    if (rows.length === 0) return null;
    const sideslipDeg = unknownColumn(track.length);
    for (const row of rows) sideslipDeg[row] = wrap180Deg(azimuthDeg[row] - headingsDeg[row]);
    const { biasDeg, interval } = estimateBias(azimuthDeg, headingsDeg, rows);
    const sizesDeg = valuesAt(sideslipDeg, rows).map((deg) => Math.abs(wrap180Deg(deg - biasDeg)));
    const spread = estimateRms(sizesDeg);
    const sideslip = {
      pairs: rows.length,
      meanDeg: biasDeg,
      meanIntervalDeg: interval,
      rmsDeg: spread.rms,
      rmsIntervalDeg: spread.interval,
      percentile95Deg: quantile(sizesDeg, 0.95),
    };
    return { sideslip, sideslipDeg };
  });
}
