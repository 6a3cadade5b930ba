/** Each level of manoeuvre has this many times the noise density of the one below. */
const LEVEL_RATIO = 12;
/** Densities are averaged as this root of them, so that an unlikely wild level counts for something but not for all. */
const MANOEUVRE_ROOT = 3;
/** How often the motion moves to a neighbouring level, and to any level at all. */
const STEPS_PER_S = 0.6;
const JUMPS_PER_S = 0.1;
/** Where a jump lands. The wildest levels are mostly reached step by step, or no measurement could be an outlier. */
const JUMP_SHARES = [0.19, 0.19, 0.19, 0.19, 0.19, 0.048, 0.002];
const LEVELS = JUMP_SHARES.length;
const OUTLIER_SHARE = 0.02;
/** Outliers follow a Cauchy distribution this many sigmas wide. */
const OUTLIER_SIGMAS = 5;

/** One measurement of speed or of azimuth, and what the tracker makes of it. */
export interface Reading {
  /** NaN if nothing was measured. */
  value: number;
  variance: number;
  /** What the measurements before it lead one to expect. The variance is infinite if there are none. */
  expected: number;
  expectedVariance: number;
  /** The probability that it is no outlier. */
  trust: number;
  /** How hard the quantity has manoeuvred since the previous reading. See `noiseDensity`. */
  manoeuvre: number;
}

/** Of the white noise that drives the quantity's second derivative. */
export function noiseDensity({ manoeuvre }: Reading): number {
  return manoeuvre ** MANOEUVRE_ROOT;
}

export interface ManoeuvreRange {
  calmestDensity: number;
  /** The uncertainty of the rate of change before anything is known. */
  rateSigma: number;
}

/** Per level: its probability, then the value, the rate and their covariance. */
const [WEIGHT, VALUE, RATE, VALUE_VARIANCE, COVARIANCE, RATE_VARIANCE, STRIDE] = [0, 1, 2, 3, 4, 5, 6];

/**
 * Finds how hard a quantity is manoeuvring, and which measurements are outliers. It runs one small filter for each
 * level, from a motorway to a pedestrian's sway, and lets them interact (Blom and Bar-Shalom 1988).
 */
export class ManoeuvreTracker {
  expected = 0;
  expectedVariance = Number.POSITIVE_INFINITY;
  private readonly range: ManoeuvreRange;
  private readonly densities: Float64Array;
  private readonly manoeuvres: Float64Array;
  private levels = new Float64Array(LEVELS * STRIDE);
  private mixed = new Float64Array(LEVELS * STRIDE);
  private readonly sums = new Float64Array(STRIDE);
  private started = false;

  constructor(range: ManoeuvreRange) {
    this.range = range;
    this.densities = Float64Array.from({ length: LEVELS }, (_, level) => range.calmestDensity * LEVEL_RATIO ** level);
    this.manoeuvres = this.densities.map((density) => density ** (1 / MANOEUVRE_ROOT));
  }

  restart(): void {
    this.started = false;
    this.expectedVariance = Number.POSITIVE_INFINITY;
  }

  /** Moves on in time, and sets what is `expected` then. */
  advance(stepS: number): void {
    if (!this.started) return;
    this.mix(stepS);
    const { levels } = this;
    let mean = 0;
    let precision = 0;
    for (let level = 0, at = 0; level < LEVELS; level++, at += STRIDE) {
      const noise = this.densities[level] * stepS;
      const carried = levels[at + RATE_VARIANCE] * stepS;
      levels[at + VALUE] += levels[at + RATE] * stepS;
      levels[at + VALUE_VARIANCE] += (2 * levels[at + COVARIANCE] + carried + (noise * stepS) / 3) * stepS;
      levels[at + COVARIANCE] += carried + (noise * stepS) / 2;
      levels[at + RATE_VARIANCE] += noise;
      mean += levels[at + WEIGHT] * levels[at + VALUE];
      precision += levels[at + WEIGHT] / Math.sqrt(levels[at + VALUE_VARIANCE]);
    }
    this.expected = mean;
    // A plain mean of the variances would be that of the wildest level, however unlikely.
    this.expectedVariance = 1 / (precision * precision);
  }

  measure(value: number, variance: number): Reading {
    const { expected, expectedVariance, levels } = this;
    let trust = 1;
    if (Number.isNaN(value)) trust = 0;
    else if (this.started) trust = this.update(value, variance);
    else this.start(value, variance);
    let manoeuvre = 0;
    for (let level = 0; level < LEVELS; level++) {
      manoeuvre += this.manoeuvres[level] * (this.started ? levels[level * STRIDE + WEIGHT] : 1 / LEVELS);
    }
    return { value, variance, expected, expectedVariance, trust, manoeuvre };
  }

  private start(value: number, variance: number): void {
    const level = [1 / LEVELS, value, 0, variance, 0, this.range.rateSigma ** 2];
    for (let at = 0; at < this.levels.length; at += STRIDE) this.levels.set(level, at);
    this.started = true;
    this.expected = value;
  }

  /** Each level's estimate becomes the blend of those that the motion may have come from. */
  private mix(stepS: number): void {
    const { levels, mixed, sums } = this;
    const jump = 1 - Math.exp(-JUMPS_PER_S * stepS);
    const step = ((1 - jump) * (1 - Math.exp(-STEPS_PER_S * stepS))) / 3;
    const stay = 1 - jump - 2 * step;
    const origin = this.expected;
    sums.fill(0);
    for (let at = 0; at < levels.length; at += STRIDE) {
      toMoments(levels, at, origin);
      for (let i = 0; i < STRIDE; i++) sums[i] += levels[at + i];
    }
    for (let at = 0; at < levels.length; at += STRIDE) {
      const landing = jump * JUMP_SHARES[at / STRIDE];
      const below = Math.max(at - STRIDE, 0);
      const above = Math.min(at + STRIDE, levels.length - STRIDE);
      for (let i = 0; i < STRIDE; i++) {
        mixed[at + i] = stay * levels[at + i] + step * (levels[below + i] + levels[above + i]) + landing * sums[i];
      }
      fromMoments(mixed, at, origin);
    }
    this.levels = mixed;
    this.mixed = levels;
  }

  /** Returns the probability that the measurement is no outlier. */
  private update(value: number, variance: number): number {
    const { levels } = this;
    let total = 0;
    let trusted = 0;
    for (let at = 0; at < levels.length; at += STRIDE) {
      const innovation = value - levels[at + VALUE];
      const spread = levels[at + VALUE_VARIANCE] + variance;
      const [good, bad] = likelihoods(innovation, spread, variance);
      const trust = good / (good + bad);
      const valueGain = levels[at + VALUE_VARIANCE] / spread;
      const rateGain = levels[at + COVARIANCE] / spread;
      // Doubt about the measurement leaves doubt about the estimate.
      const learnt = trust * (spread - (1 - trust) * innovation * innovation);
      levels[at + VALUE] += trust * valueGain * innovation;
      levels[at + RATE] += trust * rateGain * innovation;
      levels[at + VALUE_VARIANCE] -= learnt * valueGain * valueGain;
      levels[at + COVARIANCE] -= learnt * valueGain * rateGain;
      levels[at + RATE_VARIANCE] -= learnt * rateGain * rateGain;
      trusted += levels[at + WEIGHT] * good;
      levels[at + WEIGHT] *= good + bad;
      total += levels[at + WEIGHT];
    }
    for (let at = 0; at < levels.length; at += STRIDE) levels[at + WEIGHT] /= total;
    return trusted / total;
  }
}

/** How likely an innovation of variance `spread` is from a good measurement of this variance, and from an outlier. */
export function likelihoods(innovation: number, spread: number, variance: number): [good: number, bad: number] {
  const square = innovation * innovation;
  const width2 = spread + OUTLIER_SIGMAS ** 2 * variance;
  return [
    ((1 - OUTLIER_SHARE) * Math.exp(-square / (2 * spread))) / Math.sqrt(2 * Math.PI * spread),
    (OUTLIER_SHARE * Math.sqrt(width2)) / (Math.PI * (width2 + square)),
  ];
}

/** Weighted moments can be added up, as means and covariances cannot. */
function toMoments(levels: Float64Array, at: number, origin: number): void {
  const weight = levels[at + WEIGHT];
  const value = levels[at + VALUE] - origin;
  const rate = levels[at + RATE];
  levels[at + VALUE] = weight * value;
  levels[at + RATE] = weight * rate;
  levels[at + VALUE_VARIANCE] = weight * (levels[at + VALUE_VARIANCE] + value * value);
  levels[at + COVARIANCE] = weight * (levels[at + COVARIANCE] + value * rate);
  levels[at + RATE_VARIANCE] = weight * (levels[at + RATE_VARIANCE] + rate * rate);
}

function fromMoments(levels: Float64Array, at: number, origin: number): void {
  const share = 1 / levels[at + WEIGHT];
  const value = levels[at + VALUE] * share;
  const rate = levels[at + RATE] * share;
  levels[at + VALUE] = value + origin;
  levels[at + RATE] = rate;
  levels[at + VALUE_VARIANCE] = levels[at + VALUE_VARIANCE] * share - value * value;
  levels[at + COVARIANCE] = levels[at + COVARIANCE] * share - value * rate;
  levels[at + RATE_VARIANCE] = levels[at + RATE_VARIANCE] * share - rate * rate;
}
