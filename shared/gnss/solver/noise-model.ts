import { clamp } from '../../math/statistics/samples.ts';
import type { Equations } from './equations.ts';

/** An equation trusted less than this is an outlier. */
export const LEAST_TRUST = 0.2;
/** Gross residuals are weighted down, so that the scale stays that of the direct signals when many are reflected. */
const HALF_WEIGHT_SIGMAS2 = 30;
/** The mean of the score (z² − 1) / (z² + 1) under that weight, for a standard normal z. */
const NORMAL_SCORE = -0.33;
/** How far the score moves when the variance is off by a factor of e. */
const SCORE_PER_LOG_VARIANCE = 0.31;
/** The common scale remembers about this many degrees of freedom. */
const SCALE_MEMORY = 150;
const LEAST_SCALE = 1e-3;
const GREATEST_SCALE = 1e4;
/** A signal's record is a running mean with this gain, and counts for this share of its variance. */
const RECORD_GAIN = 0.15;
const RECORD_SHARE = 0.5;
/** One residual can raise a signal's record as if it were this many times its present variance. */
const GREATEST_SURPRISE = 16;
const WORST_RECORD = 1000;
/** A residual says next to nothing about an equation that the fit must follow. */
const GREATEST_LEVERAGE = 0.9;
const USUAL_SIGNALS = 256;

/**
 * Learns the size of one kind of measurement's errors from its residuals. A common scale follows the receiver and
 * its surroundings, and a record for each signal remembers which ones have been reflected lately.
 */
export class NoiseModel {
  /** The share of recent measurements that were outliers. */
  outlierShare = 0;
  private scale = 1;
  private experience = 0;
  /** By signal. */
  private records = new Float64Array(USUAL_SIGNALS).fill(1);

  /** What a signal's modelled variance is to be multiplied by. */
  factor(signal: number): number {
    if (signal >= this.records.length) this.records = Float64Array.from([...this.records, ...Array(signal).fill(1)]);
    return this.scale * (1 - RECORD_SHARE + RECORD_SHARE * this.records[signal]);
  }

  learn({ rows, measurements }: Equations): void {
    let score = 0;
    let freedom = 0;
    let { outlierShare } = this;
    for (let i = 0; i < measurements; i++) {
      const { signal, residual, leverage, trust, modelVariance, variance } = rows[i];
      outlierShare += ((trust < LEAST_TRUST ? 1 : 0) - outlierShare) * (1 / SCALE_MEMORY);
      if (!signal || !(leverage < GREATEST_LEVERAGE)) continue;
      const expected = modelVariance * this.scale;
      const squared = (residual * residual) / (1 - leverage);

      const weight = (1 - leverage) / (1 + squared / (HALF_WEIGHT_SIGMAS2 * expected));
      score += weight * ((squared - expected) / (squared + expected) - NORMAL_SCORE);
      freedom += weight;
      const seen = Math.min(Math.min(squared, GREATEST_SURPRISE * variance) / expected, WORST_RECORD);
      this.records[signal.index] += RECORD_GAIN * (seen - this.records[signal.index]);
    }
    const step = score / SCORE_PER_LOG_VARIANCE / (Math.min(this.experience / 4, SCALE_MEMORY) + freedom + 1);
    this.scale = clamp(this.scale * Math.exp(step), LEAST_SCALE, GREATEST_SCALE);
    this.experience += freedom;
    this.outlierShare = outlierShare;
  }
}
