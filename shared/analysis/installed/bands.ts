import { separatedSigmaDeg } from '../../azimuth/prediction.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { ScratchColumn } from '../../math/series/scratch-column.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import type { Table } from '../../math/series/table.ts';
import { estimateRms, type Interval } from '../../math/statistics/interval.ts';
import { quantile, quantileInPlace, thinned } from '../../math/statistics/samples.ts';
import type { Band } from '../types/analysis.ts';
import type { AnalysisSettings } from '../types/settings.ts';

/** Round speeds in each unit. Those for the road lie around the paper's legs at 5, 10 and 20 m/s. */
const BAND_EDGES: Record<SpeedUnitName, Record<'road' | 'slow', number[]>> = {
  mps: { road: [3, 7.5, 15], slow: [1.5, 2, 3, 5] },
  kmh: { road: [10, 25, 50], slow: [5, 7.5, 10, 20] },
  mph: { road: [5, 15, 35], slow: [3, 5, 7, 10] },
  knots: { road: [5, 15, 30], slow: [3, 4, 6, 10] },
};
export const ROAD_BAND_EDGES_MPS = BAND_EDGES.mps.road;
const SLOW_VEHICLE_MPS = 4.5;
const MOST_SPEEDS_EXAMINED = 4096;

const sizesScratch = new ScratchColumn();
const latest = new LatestResult<Band[]>();

/** The pairs in time order. One whose difference is unknown is passed over. */
export type Pairs = Table<'speedMps' | 'differenceDeg' | 'predictedDeg'>;

export interface CompassNoise {
  sigmaDeg: number;
  /** Of no width when the sigma was given rather than measured. */
  interval: Interval;
}

/** Bands that the user asked for are all kept. Of the others, only those that hold pairs. */
export function compareBands(pairs: Pairs, settings: AnalysisSettings, noise: CompassNoise): Band[] {
  const { bandEdgesMps, minSpeedMps, speedUnit } = settings;
  const key = JSON.stringify([bandEdgesMps, minSpeedMps, speedUnit, noise]);
  return latest.of(pairs, [key], () => measureBands(pairs, settings, noise));
}

function measureBands(pairs: Pairs, settings: AnalysisSettings, noise: CompassNoise): Band[] {
  const { bandEdgesMps, speedUnit } = settings;
  const minSpeedMps = settings.referenceHeading === null ? settings.minSpeedMps : 0;
  const chosenMps = bandEdgesMps === 'auto' ? automaticEdgesMps(pairs.speedMps, speedUnit) : bandEdgesMps;
  const edgesMps = [...new Set([minSpeedMps, ...chosenMps.filter((edge) => edge > minSpeedMps)])].sort((a, b) => a - b);
  const firstAskedMps = bandEdgesMps === 'auto' ? Number.POSITIVE_INFINITY : Math.min(...bandEdgesMps);
  return edgesMps
    .map((minMps, i) => measureBand(pairs, minMps, edgesMps[i + 1] ?? Number.POSITIVE_INFINITY, noise))
    .filter((band) => band.pairs > 0 || band.minMps >= firstAskedMps);
}

export function automaticEdgesMps(speedsMps: Float64Array, unit: SpeedUnitName): number[] {
  const topSpeedMps = quantile(thinned(speedsMps, MOST_SPEEDS_EXAMINED), 0.9);
  return BAND_EDGES[unit][topSpeedMps < SLOW_VEHICLE_MPS ? 'slow' : 'road'].map(
    (edge) => edge / SPEED_UNITS[unit].perMps,
  );
}

function measureBand(pairs: Pairs, minMps: number, maxMps: number, noise: CompassNoise): Band {
  const scratch = sizesScratch.take(pairs.length);
  const { speedMps, differenceDeg, predictedDeg } = pairs;
  let count = 0;
  let speedSumMps = 0;
  let predictedSumDeg2 = 0;
  for (let i = 0; i < pairs.length; i++) {
    if (speedMps[i] < minMps || speedMps[i] >= maxMps || Number.isNaN(differenceDeg[i])) continue;
    scratch[count++] = Math.abs(differenceDeg[i]);
    speedSumMps += speedMps[i];
    predictedSumDeg2 += predictedDeg[i] * predictedDeg[i];
  }
  const sizesDeg = scratch.subarray(0, count);
  const { rms, interval, effectiveCount } = estimateRms(sizesDeg);
  return {
    minMps,
    maxMps,
    pairs: count,
    effectivePairs: effectiveCount,
    meanSpeedMps: speedSumMps / count,
    rmsDeg: rms,
    rmsIntervalDeg: interval,
    medianDeg: quantileInPlace(sizesDeg, 0.5),
    percentile95Deg: quantileInPlace(sizesDeg, 0.95),
    sigmaGnssDeg: separatedSigmaDeg(rms, noise.sigmaDeg),
    sigmaGnssIntervalDeg: separatedInterval(rms, interval, noise),
    belowCompassNoise: rms < noise.sigmaDeg,
    predictedDeg: Math.sqrt(predictedSumDeg2 / count),
  };
}

/** The interval of a difference of two variances, from the reach of each one's own interval. */
function separatedInterval(rmsDeg: number, rms: Interval, { sigmaDeg, interval }: CompassNoise): Interval {
  const variance = rmsDeg ** 2 - sigmaDeg ** 2;
  const down = Math.hypot(rmsDeg ** 2 - rms.low ** 2, interval.high ** 2 - sigmaDeg ** 2 || 0);
  const up = Math.hypot(rms.high ** 2 - rmsDeg ** 2, sigmaDeg ** 2 - interval.low ** 2 || 0);
  // A negative variance is chance, and must not make the bound tighter than the data can resolve.
  const high = Math.min(Math.sqrt(Math.max(variance, 0) + up), rms.high);
  return { low: Math.sqrt(Math.max(variance - down, 0)), high };
}
