import { cosinePowers } from './interval.ts';
import { blockMeans } from './samples.ts';

/** Errors about their own mean, evenly spaced in time. */
export interface Stretch {
  errors: Float64Array;
  durationS: number;
}

/** Correlation times. A stop says nothing of wander that is far slower, so the longest is a bound that is assumed. */
const MEMORIES_S = [2, 5, 12, 30, 60, 120];
/** The wander's variance over the density of the white noise, per second: from nothing to all. */
const WANDER_RATIOS = [0, ...Array.from({ length: 36 }, (_, i) => 2 ** (i * 0.6 - 11))];
const MOST_STRETCHES = 12;
const MOST_BLOCKS = 128;
/** Of χ² with one degree of freedom. Chosen on simulations, so that about 3% of sigmas lie above the interval. */
const TOLERATED_DEVIANCE = 3.4;

/**
 * How much more variance than the stretches show they may come from, at the upper end of a 95% interval. Wander
 * that is slow against a stretch moves its mean, and so hides. The slowest cosine components are explained as white
 * noise and a Gauss-Markov process, and the largest variance among the explanations that are likely enough is taken.
 */
export function hiddenVariance(all: Stretch[]): number {
  const stretches = all.toSorted((a, b) => b.durationS - a.durationS).slice(0, MOST_STRETCHES);
  const powers = stretches.map(({ errors }) => cosinePowers(blockMeans(errors, Math.min(MOST_BLOCKS, errors.length))));
  const count = powers.reduce((sum, { length }) => sum + length, 0);
  const totalS = stretches.reduce((sum, { durationS }) => sum + durationS, 0);
  // Powers are expected for white noise of unit density, and wander of variance `ratio`.
  const explain = (memoryS: number, ratio: number): { deviance: number; variance: number } => {
    let [scale, deviance, variance] = [0, 0, 0];
    for (let s = 0; s < stretches.length; s++) {
      const { durationS } = stretches[s];
      variance += 1 + ratio * durationS * shareInMean(durationS / memoryS);
      let product = 1;
      for (let i = 0; i < powers[s].length; i++) {
        const phase = (Math.PI * (i + 1) * memoryS) / durationS;
        const expected = 1 + (2 * ratio * memoryS) / (1 + phase * phase);
        scale += (powers[s][i] * durationS) / (expected * count);
        variance += expected;
        product *= expected;
      }
      deviance += Math.log(product);
    }
    return { deviance: deviance + count * Math.log(scale), variance: (scale * variance) / totalS };
  };
  const models = MEMORIES_S.flatMap((memoryS) => WANDER_RATIOS.map((ratio) => explain(memoryS, ratio)));
  const limit = Math.min(...models.map(({ deviance }) => deviance)) + TOLERATED_DEVIANCE;
  // What deviance a model has to spare goes into a larger scale.
  const variances = models
    .filter(({ deviance }) => deviance <= limit)
    .map(({ deviance, variance }) => variance * Math.exp(Math.sqrt((2 * (limit - deviance)) / count)));
  const shown = powers.reduce(
    (sum, each, s) => each.reduce((all, power) => all + power * stretches[s].durationS, sum),
    0,
  );
  return Math.max(0, Math.max(...variances) - shown / totalS) || 0;
}

/** The share of a Gauss-Markov process's variance that is in its mean over this many correlation times. */
function shareInMean(memories: number): number {
  return (2 * (memories - 1 + Math.exp(-memories))) / memories ** 2;
}
