import { PAPER_SIGMA_VELOCITY_MPS, predictedSigmaDeg } from '../../azimuth/prediction.ts';
import { DEG_PER_RAD, RAD_PER_DEG, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { ScratchColumn } from '../../math/series/scratch-column.ts';
import { unknownColumn } from '../../math/series/table.ts';
import { type Interval, intervalAround, meanUncertainty } from '../../math/statistics/interval.ts';
import { mean, rootMeanSquare, thinned } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import type { Analysis } from '../types/analysis.ts';

const MOST_PAIRS_EXAMINED = 4096;

const scratch = new ScratchColumn();
const latestPrediction = new LatestResult<Float64Array>();

/** The values at the given rows. */
export function valuesAt(column: Float64Array, rows: Int32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = column[rows[i]];
  return values;
}

/** Azimuth − heading − offset, wrapped. */
export function differencesDeg(azimuthsDeg: Float64Array, headingsDeg: Float64Array, offsetDeg: number): Float64Array {
  const result = new Float64Array(azimuthsDeg.length);
  for (let i = 0; i < result.length; i++) result[i] = wrap180Deg(azimuthsDeg[i] - headingsDeg[i] - offsetDeg);
  return result;
}

/** Azimuth − heading at an even sample of the rows. */
export function someDifferencesDeg(
  azimuthsDeg: Float64Array,
  headingsDeg: Float64Array,
  rows: Int32Array,
): Float64Array {
  const some = thinned(rows, MOST_PAIRS_EXAMINED);
  return differencesDeg(valuesAt(azimuthsDeg, some), valuesAt(headingsDeg, some), 0);
}

/** The circular mean of azimuth − heading at the given rows. NaN when the differences cancel. */
export function estimateBias(
  azimuthsDeg: Float64Array,
  headingsDeg: Float64Array,
  rows: Int32Array,
): { biasDeg: number; interval: Interval } {
  const roughDeg = summariseAngles(someDifferencesDeg(azimuthsDeg, headingsDeg, rows)).meanDeg;
  const sines = scratch.take(rows.length);
  let cosineSum = 0;
  for (let i = 0; i < rows.length; i++) {
    const errorRad = wrap180Deg(azimuthsDeg[rows[i]] - headingsDeg[rows[i]] - roughDeg) * RAD_PER_DEG;
    sines[i] = Math.sin(errorRad);
    cosineSum += Math.abs(errorRad) < 1 ? Math.sqrt(1 - sines[i] * sines[i]) : Math.cos(errorRad);
  }
  const [meanSine, meanCosine] = [mean(sines), cosineSum / rows.length];
  const biasDeg = wrap180Deg(roughDeg + Math.atan2(meanSine, meanCosine) * DEG_PER_RAD);
  // Each pair pulls the circular mean by the sine of its error over the length of the mean unit vector.
  const { sigma, freedom } = meanUncertainty(sines);
  const sigmaDeg = (sigma / Math.hypot(meanSine, meanCosine)) * DEG_PER_RAD;
  return { biasDeg, interval: intervalAround(biasDeg, { sigma: sigmaDeg, freedom }) };
}

export type Prediction = Pick<Analysis, 'sigmaVelocityMps' | 'sigmaVelocitySource'> & { predictedDeg: Float64Array };

/** Equation 9 at each epoch that has an azimuth. `rows` are the pairs. */
export function predictEpochs(track: Track, rows: Int32Array, typedMps: number | 'auto'): Prediction {
  const { speedMps, azimuthDeg, sigmaAzimuthDeg } = track;
  const statedMps = Array.from(
    thinned(rows, MOST_PAIRS_EXAMINED),
    (i) => sigmaAzimuthDeg[i] * RAD_PER_DEG * speedMps[i],
  );
  const stated = typedMps === 'auto' && statedMps.filter((sigma) => sigma > 0).length > statedMps.length / 2;
  const assumedMps = typedMps === 'auto' ? PAPER_SIGMA_VELOCITY_MPS : typedMps;
  const sigmaVelocityMps = stated ? rootMeanSquare(statedMps) : assumedMps;
  const predictedDeg = latestPrediction.of(track, [stated, sigmaVelocityMps], () => {
    const sigmasDeg = unknownColumn(track.length);
    for (let i = 0; i < track.length; i++) {
      if (Number.isNaN(azimuthDeg[i])) continue;
      sigmasDeg[i] =
        stated && sigmaAzimuthDeg[i] > 0 ? sigmaAzimuthDeg[i] : predictedSigmaDeg(sigmaVelocityMps, speedMps[i]);
    }
    return sigmasDeg;
  });
  const assumedSource = typedMps === 'auto' ? 'paper' : 'typed';
  return { predictedDeg, sigmaVelocityMps, sigmaVelocitySource: stated ? 'track' : assumedSource };
}
