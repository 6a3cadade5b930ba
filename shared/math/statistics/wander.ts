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

interface Component {
  power: number;
  order: number;
  durationS: number;
}

/**
 * How much more variance than the stretches show they may come from, at the upper end of a 95% interval. Wander
 * that is slow against a stretch moves its mean, and so hides. The slowest cosine components are explained as white
 * noise and a Gauss-Markov process, and the largest variance among the explanations that are likely enough is taken.
 */
export function hiddenVariance(all: Stretch[]): number {
  const stretches = all.toSorted((a, b) => b.durationS - a.durationS).slice(0, MOST_STRETCHES);
  const components = stretches.flatMap(({ errors, durationS }) =>
    Array.from(cosinePowers(blockMeans(errors, Math.min(MOST_BLOCKS, errors.length))), (power, i) => ({
      power,
      order: i + 1,
      durationS,
    })),
  );
  const totalS = stretches.reduce((sum, { durationS }) => sum + durationS, 0);
  const overTime = <Part extends { durationS: number }>(parts: Part[], value: (part: Part) => number): number =>
    parts.reduce((sum, part) => sum + (value(part) * part.durationS) / totalS, 0);
  const models = MEMORIES_S.flatMap((memoryS) =>
    WANDER_RATIOS.map((ratio) => {
      const expected = (component: Component): number => expectedPower(component, memoryS, ratio);
      const scale = components.reduce((sum, each) => sum + each.power / expected(each), 0) / components.length;
      const deviance = components.reduce((sum, each) => sum + Math.log(scale * expected(each)), 0);
      const inMeans = overTime(stretches, ({ durationS }) => 1 / durationS + ratio * shareInMean(durationS / memoryS));
      return { deviance, variance: scale * (inMeans + overTime(components, expected)) };
    }),
  );
  const limit = Math.min(...models.map(({ deviance }) => deviance)) + TOLERATED_DEVIANCE;
  // What deviance a model has to spare goes into a larger scale.
  const variances = models
    .filter(({ deviance }) => deviance <= limit)
    .map(({ deviance, variance }) => variance * Math.exp(Math.sqrt((2 * (limit - deviance)) / components.length)));
  return Math.max(0, Math.max(...variances) - overTime(components, ({ power }) => power)) || 0;
}

/** For white noise of unit density, and wander of variance `ratio`. */
function expectedPower({ order, durationS }: Component, memoryS: number, ratio: number): number {
  const phase = (Math.PI * order * memoryS) / durationS;
  return (1 + (2 * ratio * memoryS) / (1 + phase * phase)) / durationS;
}

/** The share of a Gauss-Markov process's variance that is in its mean over this many correlation times. */
function shareInMean(memories: number): number {
  return (2 * (memories - 1 + Math.exp(-memories))) / memories ** 2;
}
