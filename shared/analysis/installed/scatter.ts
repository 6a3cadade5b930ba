import { LatestResult } from '../../math/series/latest-result.ts';
import { type Histogram, histogramOf } from '../../math/statistics/histogram.ts';
import { estimateRms, type RmsEstimate } from '../../math/statistics/interval.ts';
import type { Track } from '../../model/track.ts';
import type { EpochStage } from '../pairing/compared-epochs.ts';
import { differencesDeg, valuesAt } from '../pairing/differences.ts';
import type { SpeedFit } from '../types/analysis.ts';
import type { Pairs } from './bands.ts';
import { fitSpeed } from './speed-fit.ts';

export interface Scatter {
  /** At each epoch. */
  differenceDeg: Float64Array;
  pairs: Pairs;
  overall: RmsEstimate;
  speedFit: SpeedFit | null;
  histogram: Histogram;
}

const latest = new LatestResult<Scatter>();

/** The differences about the sum of declination and bias. While the bias is estimated, no declination changes them. */
export function scatterAbout(offsetDeg: number, track: Track, epochs: EpochStage): Scatter {
  return latest.of(epochs, [offsetDeg], () => {
    const differenceDeg = differencesDeg(track.azimuthDeg, epochs.headingsDeg, offsetDeg);
    const pairs = {
      length: epochs.rows.length,
      speedMps: epochs.pairSpeedsMps,
      differenceDeg: valuesAt(differenceDeg, epochs.rows),
      predictedDeg: epochs.pairPredictionsDeg,
    };
    const overall = estimateRms(pairs.differenceDeg);
    return { differenceDeg, pairs, overall, speedFit: fitSpeed(pairs), histogram: histogramOf(pairs.differenceDeg) };
  });
}
